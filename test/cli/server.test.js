import { once } from "node:events";
import { get } from "node:http";
import { text } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { workspace } from "../support/command.js";

const { run, serve, timeline } = workspace();
let url;
beforeAll(async () => {
  timeline("private.json", {});
  url = new URL(await serve(timeline("show.json", { title: "Served" })));
});

/** This avoids `fetch`, which would normalise the path and refuse to set the Host header. */
async function request(path, headers = {}) {
  const [response] = await once(get({ host: url.hostname, port: url.port, path, headers }), "response");
  return { status: response.statusCode, body: await text(response) };
}

test("the server serves the app and the timeline on 127.0.0.1", async () => {
  expect(url.hostname).toBe("127.0.0.1");
  expect(await request("/")).toMatchObject({ status: 200, body: expect.stringContaining("<canvas") });
  expect(JSON.parse((await request("/timeline.json", { origin: url.origin })).body).title).toBe("Served");
});

test.each([
  "/private.json",
  "/../private.json",
  "/%2e%2e/cli/main.js",
  "/assets/../../../package.json",
  "/package.json",
  "//",
  "/%",
])("the server has nothing at %s", async (path) => expect((await request(path)).status).toBe(404));

test.each([
  { host: "other.example" },
  { origin: "http://other.example" },
  { origin: "null" },
  { origin: "http://127.0.0.1:1" },
])("the server refuses %j", async (headers) => expect((await request("/timeline.json", headers)).status).toBe(403));

test("the server serves the files that the timeline names, only as what they claim to be", async () => {
  const asset = (kind, path) => request(`/asset?${new URLSearchParams({ kind, path })}`);
  expect((await asset("timeline", "private.json")).body).toBe("show.json names no such file.");
  timeline("part.json", { title: "Part" });
  timeline("show.json", { shots: [{ t: 0, file: "part.json" }], titles: [{ image: "private.json" }] });
  expect(JSON.parse((await asset("timeline", "part.json")).body).title).toBe("Part");
  expect((await asset("image", "private.json")).body).toContain("is not an image");
});

test("a port that is taken is named", async () => {
  expect(await run("play", "--no-open", "--port", url.port)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Port ${url.port} is in use`),
  });
});
