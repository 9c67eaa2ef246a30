/** A map of limited size, which drops its least recently used entry to make room for a new entry. */
export class LruCache<K, V> {
  /** A Map iterates in the order of insertion, so its first entry is the least recently used. */
  readonly #entries = new Map<K, V>();
  readonly #capacity: number;
  readonly #onEvict: ((value: V, key: K) => void) | undefined;

  /** `onEvict` is called for each entry that leaves the cache, to release what the value owns. */
  constructor(capacity: number, onEvict?: (value: V, key: K) => void) {
    this.#capacity = capacity;
    this.#onEvict = onEvict;
  }

  /** The cached value for `key`, or else the result of `create`. If `create` throws, the cache is unchanged. */
  getOrCreate(key: K, create: (key: K) => V): V {
    const value = this.#entries.has(key) ? (this.#entries.get(key) as V) : create(key);
    this.#entries.delete(key);
    this.#entries.set(key, value);
    this.#shrinkTo(this.#capacity);
    return value;
  }

  /** Evicts every entry. */
  clear(): void {
    this.#shrinkTo(0);
  }

  #shrinkTo(size: number): void {
    for (const [key, value] of this.#entries) {
      if (this.#entries.size <= size) return;
      this.#entries.delete(key);
      this.#onEvict?.(value, key);
    }
  }
}
