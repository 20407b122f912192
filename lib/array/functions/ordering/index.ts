export * from './sorting.js';
export * from './statistics.js';
