/** An item that the caller knows to be there. */
export function itemAt<T>(list: ArrayLike<T>, index: number): T {
  const item = list[index];
  if (item === undefined) throw new RangeError(`Index ${index} is outside a list of ${list.length}.`);
  return item;
}

/** Index of the last item whose position is at most `position`, or −1. The list is sorted by position. */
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

export function keysOf<T extends object>(table: T): (keyof T & string)[] {
  return Object.keys(table) as (keyof T & string)[];
}
