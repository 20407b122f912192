#!/usr/bin/env node
/** Stands in for node-gyp, the only builder that prebuildify knows. */
import { buildAddon } from './steps/addon.js';
import { runScript, ScriptError } from './support/commands.js';
import { compileWithZig } from './targets/zig.js';

// Of node-gyp's flags, --target and --devdir choose Node's headers, which Node-API does not need.
await runScript(async ([command, ...flags]) => {
  if (command !== 'rebuild' || flags.includes('--debug')) {
    throw new ScriptError('Only `rebuild --release` is supported.');
  }
  const { NDMASK_CROSS_TARGET, PREBUILD_PLATFORM, PREBUILD_ARCH } = process.env;
  if (NDMASK_CROSS_TARGET) return compileWithZig(NDMASK_CROSS_TARGET);
  if (PREBUILD_PLATFORM !== process.platform || PREBUILD_ARCH !== process.arch) {
    throw new ScriptError('`npm run prebuilds:cross` builds for other platforms.');
  }
  return buildAddon();
});
