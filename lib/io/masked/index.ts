export { dump, dumps, dumpSync, load, loads, loadSync } from './dump.js';
