/** What tests, scripts and the benchmark use beyond the public interface. It is not published. */
export { maskedPrintOption } from './ndarray/printing/masked-option.js';
export { loadAddon } from './backend/addon.js';
export { cgroupCpuQuota, usableCpus } from './backend/cpu-limit.js';
export {
  chooseBackend,
  chosenBackend,
  currentBackend,
  setThreads,
  useBackend,
} from './backend/current.js';
export { fallbackBackend } from './backend/fallback/index.js';
export { MAPS } from './backend/fallback/maps/table.js';
export { REDUCERS } from './backend/fallback/reducers.js';
export { fallbackSteps } from './backend/fallback/steps.js';
export { NativeBackend } from './backend/native.js';
export { BLOCK, LANES, SHORT_LINE } from './backend/summation.js';
export { View } from './memory/view.js';
export { withProgress } from './cli/terminal.js';
export { isInexact, isNumeric, NUMERIC, partOf, rawBytes } from './dtype/dtype.js';
export { toDType } from './dtype/parse.js';
export { readCsvTask } from './io/csv/read.js';
export { loading } from './io/npy/load.js';
export { withSource } from './io/source.js';
export { inflated } from './io/zip/inflate.js';
export { floatText } from './scalar/decimal.js';
export { ratioOfNumber } from './scalar/exact.js';
export { Memory } from './memory/memory.js';
export { numericCast } from './scalar/numeric-cast.js';
export { codecOf } from './scalar/numeric-codec.js';
export { writeAtomically } from './support/atomic-write.js';
export { runAsync, runSync } from './support/task.js';
