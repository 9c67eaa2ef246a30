import fc from "fast-check";
import { Bundle, encode, Message } from "node-osc";
import { expect, test } from "vitest";
import { messagesOf, parseEndpoint } from "../../src/cli/server/osc.ts";
import { readSet, writeSet } from "../../src/timeline/format/set.ts";
import { workspace } from "../support/command.js";

const { run, timeline } = workspace();
const PACKET = encode(
  new Bundle(
    new Message("/escapement/c", 0.1, -2),
    new Message("/other", 1),
    new Bundle(new Message("/escapement/palette", "neon")),
  ),
);

test("bundles are unpacked, and other addresses left out", () => {
  expect(messagesOf(PACKET)).toEqual([
    { name: "c", values: [0.1, -2] },
    { name: "palette", values: ["neon"] },
  ]);
});

test("a damaged packet gives plain values or nothing", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(PACKET.length - 1), fc.nat(255))),
      fc.nat(PACKET.length),
      (changes, length) => {
        const bytes = Object.assign(Uint8Array.from(PACKET), Object.fromEntries(changes));
        const messages = [bytes, bytes.subarray(0, length)].flatMap(messagesOf);
        expect(JSON.parse(JSON.stringify(messages))).toEqual(messages);
      },
    ),
    { numRuns: 2000 },
  );
});

test("OSC listens on loopback unless it is given an address", () => {
  expect(["9000", "192.0.2.1:9000", "[::1]:9"].map(parseEndpoint)).toEqual([
    { host: "127.0.0.1", port: 9000 },
    { host: "192.0.2.1", port: 9000 },
    { host: "::1", port: 9 },
  ]);
  expect(() => parseEndpoint("nine")).toThrow("--osc must be a port");
});

test("check names the errors of a set and of its bank, and render refuses a set", async () => {
  const set = (name, fields) => timeline(name, { duration: undefined, ...fields });
  timeline("bad.json", { scene: { zom: 1 } });
  expect(
    (
      await run(
        "check",
        set("good.json", { bank: ["shoreline.json", timeline("own.json", { drivers: { zoom: "1 + bass" } })] }),
      )
    ).code,
  ).toBe(0);
  expect((await run("check", set("a.json", { bank: ["bad.json"] }))).stderr).toMatch(/bad.json:1:\d+: "zom"/);
  const mappings = [{ target: "zom", type: "cc", channel: 1 }];
  expect((await run("check", set("b.json", { bank: [], mappings }))).stderr).toMatch(
    /b.json:1:\d+: .*Did you mean "zoom"/,
  );
  expect((await run("render", "good.json", "-o", "x.mp4")).stderr).toContain("is a set");
});

test("saving a set leaves alone what was not changed", () => {
  const text = '{\n  "version": 1,\n  "bank": ["a.json" /* the opener */],\n  "bpm": 100\n}\n';
  expect(writeSet({ ...readSet(text, ""), bpm: 128 }, text)).toBe(text.replace("100", "128"));
});
