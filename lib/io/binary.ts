export { load, loadSync } from './npy/load.js';
export {
  save,
  saveSync,
  savez,
  savezCompressed,
  savezCompressedSync,
  savezSync,
} from './npy/save.js';
export { fromfile } from './raw/fromfile.js';
export { loadSafetensors, loadSafetensorsSync } from './safetensors/load.js';
export { saveSafetensors, saveSafetensorsSync } from './safetensors/save.js';
