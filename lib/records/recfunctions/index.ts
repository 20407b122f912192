export { appendFields } from './appending.js';
export { assignFieldsByName, recursiveFillFields, requireFields } from './by-name.js';
export { findDuplicates } from './duplicates.js';
export { dropFields, renameFields, repackFields } from './editing.js';
export { joinBy } from './joining.js';
export { mergeArrays } from './merging.js';
export { flattenDescr, getFieldstructure, getNames, getNamesFlat } from './names.js';
export { stackArrays } from './stacking.js';
export {
  applyAlongFields,
  structuredToUnstructured,
  unstructuredToStructured,
} from './unstructured.js';
