#!/usr/bin/env node
/** Stands in for node-gyp, the only builder that prebuildify knows: `npm run prebuilds`. */
import { buildAddon, removeBuildFolder } from './steps/addon.js';
import { runScript, ScriptError } from './support/commands.js';

// Of node-gyp's flags, --target and --devdir choose Node's headers, which Node-API does not need.
await runScript(async ([command, ...flags]) => {
  if (command !== 'rebuild' || flags.includes('--debug')) {
    throw new ScriptError('Only `rebuild --release` is supported.');
  }
  const arch = flags.find((flag) => flag.startsWith('--arch='))?.split('=')[1] ?? process.arch;
  if (arch !== process.arch) {
    throw new ScriptError(`A prebuild for ${arch} must be made on ${arch}, not ${process.arch}.`);
  }
  // No option cached during development may reach a published binary.
  removeBuildFolder();
  await buildAddon();
});
