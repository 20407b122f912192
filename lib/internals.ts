/** What tests, scripts and the benchmark use beyond the public interface. It is not published. */
export { loadAddon } from './backend/addon.js';
export { cgroupCpuQuota, usableCpus } from './backend/cpu-limit.js';
export {
  chooseBackend,
  chosenBackend,
  currentBackend,
  setThreads,
  useBackend,
} from './backend/current.js';
export { fallbackBackend } from './backend/fallback-backend.js';
export { fallbackSteps } from './backend/fallback-backend.js';
export { MAPS } from './backend/fallback/maps/table.js';
export { TRANSCENDENTAL_ROWS } from './backend/fallback/maps/transcendental.js';
export { REDUCTIONS } from './backend/fallback/reduce/reducers.js';
export { NativeBackend } from './backend/native.js';
export { BLOCK, LANES, SHORT_LINE } from './backend/summation.js';
export { trustsV8 } from './backend/v8.js';
export { withProgress } from './cli/terminal.js';
export { isInexact, isNumeric, NUMERIC, partOf, rawBytes } from './dtype/dtype.js';
export { toDType } from './dtype/parse.js';
export { readCsvTask } from './io/csv/read.js';
export { loading } from './io/npy/load.js';
export { withSource } from './io/source.js';
export { inflated } from './io/zip/inflate.js';
export { Memory } from './memory/memory.js';
export { View } from './memory/view.js';
export { maskedPrintOption } from './ndarray/printing/masked-option.js';
export { floatText } from './scalar/decimal.js';
export { ratioOfNumber } from './scalar/exact.js';
export { numericCast } from './scalar/numeric-cast.js';
export { codecOf } from './scalar/numeric-codec.js';
export { writeAtomically } from './support/atomic-write.js';
export { runAsync, runSync } from './support/task.js';
export { Program } from './backend/fallback/evaluate.js';
