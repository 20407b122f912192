/** `npm run build [step ...]`: installs and builds whatever is missing or stale. */
import { buildAddon } from './steps/addon.js';
import { installDependencies } from './steps/dependencies.js';
import { buildDist } from './steps/dist.js';
import { checkNames, runScript } from './support/commands.js';

const STEPS = { dist: buildDist, addon: buildAddon };

await runScript(async (names) => {
  checkNames('step', names, Object.keys(STEPS));
  await installDependencies();
  for (const name of names.length > 0 ? names : Object.keys(STEPS)) await STEPS[name]();
});
