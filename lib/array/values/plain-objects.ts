/** Makes the plain objects that stand for records. */

type Fields = Record<string, unknown>;

/** Gives an object that is ready to be assigned each of its keys, in order. */
export type ObjectMaker = new () => Fields;

const MOST_MAKERS = 256;

/** Equal names share a maker, and so a hidden class, which keeps the code that reads them fast. */
const makers = new Map<string, ObjectMaker>();

function makerFor(names: readonly string[]): ObjectMaker {
  const blank = Object.fromEntries(names.map((name) => [name, null]));
  // Assigning '__proto__', or any inherited name that is frozen, would not make a property.
  const inherits = names.some((name) => name in Object.prototype);
  // The engine fits a constructor's objects to their keys; `{}` has room for four, and copying
  // `blank` is slow once one place in the code has met several.
  function Plain(): Fields | undefined {
    return inherits ? { ...blank } : undefined;
  }
  Plain.prototype = Object.prototype;
  const Maker = Plain as unknown as ObjectMaker;
  // Shows the engine the keys, as it would turn an object that is assigned many into a hash table.
  Object.defineProperties(new Maker(), Object.getOwnPropertyDescriptors(blank));
  return Maker;
}

export function objectMaker(names: readonly string[]): ObjectMaker {
  const key = JSON.stringify(names);
  let maker = makers.get(key);
  if (maker === undefined) {
    if (makers.size === MOST_MAKERS) makers.clear();
    makers.set(key, (maker = makerFor(names)));
  }
  return maker;
}
