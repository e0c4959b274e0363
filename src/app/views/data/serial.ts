const serials = new WeakMap<object, number>();
let last = 0;

/** A number that stands for an object's identity, where a key must be text. */
export function serialOf(thing: object): number {
  if (!serials.has(thing)) serials.set(thing, ++last);
  return serials.get(thing) as number;
}
