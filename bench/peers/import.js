/** Prints the milliseconds that it takes to import an entry and, if one is named, call a function. */
const [entry, name] = process.argv.slice(2);
const started = performance.now();
const exported = await import(entry);
if (name !== undefined) exported[name]([1, 2, 3]);
const elapsed = performance.now() - started;
process.stdout.write(String(elapsed));
