import { expect, test, vi } from "vitest";
import { LruCache } from "../../src/base/lru-cache.ts";

const upper = (key) => key.toUpperCase();

test("a value is created once, even when the value is undefined", () => {
  const cache = new LruCache(2);
  const create = vi.fn((key) => (key === "a" ? "A" : undefined));
  expect([..."abab"].map((key) => cache.getOrCreate(key, create))).toEqual(["A", undefined, "A", undefined]);
  expect(create).toHaveBeenCalledTimes(2);
});

test("a full cache evicts the least recently used entry, not the oldest", () => {
  const onEvict = vi.fn();
  const cache = new LruCache(2, onEvict);
  for (const key of "abac") cache.getOrCreate(key, upper);
  expect(onEvict.mock.calls).toEqual([["B", "b"]]);
  expect(cache.getOrCreate("a", () => "new")).toBe("A");
  expect(cache.getOrCreate("b", () => "new")).toBe("new");
});

test("nothing is evicted when creating a value throws", () => {
  const cache = new LruCache(1);
  cache.getOrCreate("a", upper);
  expect(() => cache.getOrCreate(null, upper)).toThrow(TypeError);
  expect(cache.getOrCreate("a", () => "new")).toBe("A");
});

test("clearing evicts every entry", () => {
  const evicted = [];
  const cache = new LruCache(3, (value) => evicted.push(value));
  for (const key of "ab") cache.getOrCreate(key, upper);
  cache.clear();
  expect(evicted).toEqual(["A", "B"]);
  expect(cache.getOrCreate("a", () => "new")).toBe("new");
});
