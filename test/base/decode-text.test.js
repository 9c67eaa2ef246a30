import { expect, test } from "vitest";
import { decodeText } from "../../src/base/decode-text.ts";

const TEXT = '{"title":"Café – 1"}';

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["UTF-16LE with a mark", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16BE with a mark", Buffer.from(`\uFEFF${TEXT}`, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(TEXT.replace("–", "\x96"), "latin1")],
])("%s gives the same text", (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));
