/** The item at an index that the caller knows to be valid. Throws a RangeError otherwise. */
export function itemAt<T>(list: ArrayLike<T>, index: number): T {
  const item = list[index];
  if (item === undefined) throw new RangeError(`Index ${index} is outside a list of ${list.length}.`);
  return item;
}

/** Binary search for the index of the last item at or before `position`, or −1. The list must be sorted by position. */
export function lastAtOrBefore<T>(list: readonly T[], position: number, positionOf: (item: T) => number): number {
  let low = -1;
  let high = list.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (positionOf(itemAt(list, middle)) <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `Object.keys`, typed as the object's own keys. */
export function keysOf<T extends object>(object: T): (keyof T & string)[] {
  return Object.keys(object) as (keyof T & string)[];
}
