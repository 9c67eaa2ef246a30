import { Queue } from "bullmq";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { loadRenderJob } from "../../src/cli/farm/job-store.ts";
import { queueName, redisKeysOf } from "../../src/cli/farm/protocol.ts";
import { ACL_RULES } from "../../src/cli/farm/redis-errors.ts";
import { IncompatibleSegment, SegmentStore } from "../../src/cli/render/segment-store.ts";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { soon } from "../support/hands.js";
import { expectSameFrames, longClip, OPTIONS } from "../support/long-clip.js";
import { hasRedis, makeCertificate, PASSWORD, startRedis } from "../support/redis.js";

const space = workspace({ browser: inSharedBrowser });
/** Workers run in a folder that has none of the timeline's files. */
const workerSpace = workspace({ browser: inSharedBrowser });
const { path, start, run, succeed } = space;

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
  let workerFarm;
  let env;
  beforeAll(async () => {
    const certificate = makeCertificate(path("."));
    server = await startRedis(path("."), { certificate });
    redis = server.admin;
    await redis.acl("SETUSER", "farm", "on", `>50%${PASSWORD}`, ...ACL_RULES.split(" "));
    farm = `redis://farm:50%${PASSWORD}@127.0.0.1:${server.port}`;
    workerFarm = `rediss://farm:50%25${PASSWORD}@localhost:${server.tlsPort}`;
    env = { NODE_EXTRA_CA_CERTS: certificate.cert };
  });
  afterAll(() => server?.stop());
  const worker = () => workerSpace.start(["worker", "--farm", workerFarm], { env });

  // The user has only the ACL rules that the manual gives, and the workers use TLS.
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
    expect(stderr).not.toContain("Redis");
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
    await server.stop();
    const gone = await run("render", space.timeline("short.json", {}), "-o", "none.mp4", "--farm", farm);
    const mistyped = await run("play", `--farm=${farm}`);
    expect(mistyped.stderr).toContain("unknown option '--farm=redis://…@127");
    expect(gone).toMatchObject({ code: 1, stderr: expect.stringContaining("ECONNREFUSED") });
    expect(wrong.stderr + gone.stderr).not.toMatch(/sesame|not-this/);
  });
});
