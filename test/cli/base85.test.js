import fc from "fast-check";
import { expect, test } from "vitest";
import { FROM_BASE_85, toBase85 } from "../../src/cli/base85.ts";

test("any bytes come back from base 85, whose text cannot end a script element", () => {
  const decode = new Function(`return ${FROM_BASE_85}`)();
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => {
      expect(toBase85(bytes)).toMatch(/^[(-;=-|~]*$/);
      expect(decode(toBase85(bytes), bytes.length)).toEqual(bytes);
    }),
  );
});
