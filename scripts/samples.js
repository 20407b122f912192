/** `node scripts/samples.js`: puts the files that docs/rasters.md reads in .cache/samples. */
import { downloadSamples, SAMPLES } from './steps/samples.js';
import { runScript } from './support/commands.js';

await runScript(async () => {
  await downloadSamples();
  console.log(SAMPLES.map(({ path }) => path).join('\n'));
});
