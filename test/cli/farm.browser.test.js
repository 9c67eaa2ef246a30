import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { loadRenderJob } from "../../src/cli/farm/job-store.ts";
import { queueName, redisKeysOf } from "../../src/cli/farm/protocol.ts";
import { IncompatibleSegment, SegmentStore } from "../../src/cli/render/segment-store.ts";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { soon } from "../support/hands.js";
import { expectSameFrames, longClip, OPTIONS } from "../support/long-clip.js";

const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
if (!hasRedis) console.warn("There is no redis-server here, so the farm's tests are skipped.");

const space = workspace({ browser: inSharedBrowser });
/** Workers run in a folder that has none of the timeline's files. */
const workerSpace = workspace({ browser: inSharedBrowser });
const { path, start, run, succeed } = space;
const PASSWORD = "open-sesame";

test("segments from different encoders are not joined", async () => {
  const store = new SegmentStore(path("mixed.mp4"), "mixed.mp4", "0".repeat(64));
  await store.open([]);
  const keep = (first, encoding) =>
    store.add(path(space.timeline("any", {})), { first, frames: 1, digest: "", luminances: "", encoding });
  await keep(0, "avc1.42c01e, 01");
  await expect(keep(1, "avc1.64001e, 02")).rejects.toThrow(IncompatibleSegment);
  await store.close(true);
});

describe.skipIf(!hasRedis)("with Redis", () => {
  let server;
  let redis;
  let farm;
  beforeAll(async () => {
    const probe = createServer().listen(0, "127.0.0.1");
    await once(probe, "listening");
    const { port } = probe.address();
    await once(probe.close(), "close");
    server = spawn(
      "redis-server",
      ["--port", String(port), "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD],
      { cwd: path(".") },
    );
    farm = `redis://:${PASSWORD}@127.0.0.1:${port}`;
    redis = new Redis(farm).on("error", () => undefined);
    await redis.ping();
  });
  afterAll(() => {
    redis?.disconnect();
    server?.kill();
  });
  const worker = () => workerSpace.start(["worker", "--farm", farm]);

  test("a late worker, a killed worker and a restarted coordinator end in the same clip, and leave Redis clean", async () => {
    const render = (output, ...options) => ["render", longClip(space), "-o", output, ...OPTIONS, ...options];
    await succeed(...render("whole.mp4"));
    await redis.zadd("escapement:workers", Date.now() / 1000 + 60, JSON.stringify(["old:1", "0.0.1+abc", ""]));
    const first = start(render("farm.mp4", "--farm", farm));
    await first.printed("stderr", /old:1 has version 0\.0\.1.*There are no workers/s);
    await redis.del("escapement:workers");

    const killed = worker();
    await killed.printed("stderr", /Sent.*Drawing/s);
    killed.child.kill("SIGKILL");
    const late = worker();
    await late.printed("stderr", /Sent.*Drawing/s);
    first.child.kill("SIGKILL");
    const { stderr } = await succeed(...render("farm.mp4", "--farm", farm));
    expect(stderr).toContain("Resuming");
    expectSameFrames(path("farm.mp4"), path("whole.mp4"));

    const queue = new Queue(queueName(), { connection: redis }).on("error", () => undefined);
    await queue.add("segment", { id: "../../x", first: 0, frames: 1 }, { removeOnFail: true });
    await late.printed("stderr", /not a job of Escapement/);
    late.child.kill("SIGINT");
    expect(stderr + (await late.finished).stderr + (await first.finished).stderr).not.toContain(PASSWORD);
    await soon(() => redis.keys("escapement:*:*")).toEqual([]);
    await soon(async () => Object.values(await queue.getJobCounts()).filter(Boolean)).toEqual([]);
  });

  const request = {
    format: "png",
    size: { width: 9, height: 9 },
    fps: 1,
    from: 0,
    to: 1,
    samples: 1,
    quality: 1,
    reuse: true,
    adaptive: true,
  };
  test.each([
    [{ shots: [{ t: 0, file: "/etc/hostname" }] }, {}, "was not opened"],
    [{ titles: [{ image: "/etc/hostname" }] }, {}, "is not an image"],
    [{ scene: { formula: "z); discard; (z" } }, {}, "job:1:"],
    [{}, { codec: "-i" }, "request.codec"],
  ])("a worker refuses a job with %j %j", async (fields, changes, cause) => {
    const { job: key } = redisKeysOf("test");
    const text = JSON.stringify({ version: 1, duration: 1, ...fields });
    await redis.hset(
      key,
      "order",
      JSON.stringify({ text, included: [], held: {}, engine: "auto", request: { ...request, ...changes } }),
    );
    await expect(loadRenderJob(redis, key)).rejects.toThrow(cause);
  });

  test("a wrong password, and a Redis that has gone, are reported without the password", async () => {
    const wrong = await run("worker", "--farm", farm.replace(PASSWORD, "not-this-one"));
    expect(wrong).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^Cannot use Redis at redis:\/\/127.*WRONGPASS/),
    });
    server.kill();
    await once(server, "exit");
    const gone = await run("render", space.timeline("short.json", {}), "-o", "none.mp4", "--farm", farm);
    expect(gone).toMatchObject({ code: 1, stderr: expect.stringContaining("ECONNREFUSED") });
    expect(wrong.stderr + gone.stderr).not.toMatch(/sesame|not-this/);
  });
});
