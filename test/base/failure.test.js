import { expect, test } from "vitest";
import { deserialiseFailure, Failure, hasCode, serialiseFailure } from "../../src/base/failure.ts";

const TRANSPORTS = {
  postMessage: (data) => structuredClone(data),
  JSON: (data) => JSON.parse(JSON.stringify(data)),
};

test.each(Object.keys(TRANSPORTS))("a failure keeps its code, its reason and its message through %s", (name) => {
  const sent = new Failure("The GPU is gone.", { code: "context-lost", remedy: "Try again." });
  const received = deserialiseFailure(TRANSPORTS[name](serialiseFailure(sent)));
  expect(received).toBeInstanceOf(Failure);
  expect([received.code, received.reason, received.message]).toEqual([
    "context-lost",
    "The GPU is gone.",
    "The GPU is gone. Try again.",
  ]);
});

test("another kind of error arrives with its message and no code", () => {
  const error = Object.assign(new RangeError("Too far."), { code: "context-lost" });
  const received = deserialiseFailure(serialiseFailure(error));
  expect([received.message, received.code, hasCode(error, "context-lost")]).toEqual(["Too far.", undefined, false]);
});

test("a failure is constructed as any error is", () => {
  const cause = new Error("Underneath.");
  const failure = new Failure("On top.", { cause });
  expect([failure.name, failure.message, failure.cause]).toEqual(["Failure", "On top.", cause]);
});
