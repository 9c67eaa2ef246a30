import fc from "fast-check";
import { expect, test } from "vitest";
import { memoryWriter } from "../../src/recording/file-writers.ts";

test("a file in memory holds what was last written at each position, and zeros in its gaps", async () => {
  const writes = fc.array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 20 }), fc.nat(50)));
  await fc.assert(
    fc.asyncProperty(writes, async (all) => {
      const file = memoryWriter(7);
      const expected = new Uint8Array(Math.max(0, ...all.map(([bytes, at]) => at + bytes.length)));
      for (const [bytes, at] of all) {
        await file.write(bytes, at);
        expected.set(bytes, at);
      }
      expect(new Uint8Array(await (await file.finish()).arrayBuffer())).toEqual(expected);
    }),
  );
});
