// How a farm meets a Redis that refuses it, goes away or falls silent. The servers are real, and no frame is drawn.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import fc from "fast-check";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { Failure } from "../../src/base/failure.ts";
import { addressWithoutLogin, addressWithPlaceholders, parseFarm, passwordOf } from "../../src/cli/farm/address.ts";
import { withFarmConnection } from "../../src/cli/farm/connection.ts";
import { renderSegmentsOnFarm } from "../../src/cli/farm/coordinator.ts";
import { ACL_RULES } from "../../src/cli/farm/redis-errors.ts";
import { transact } from "../../src/cli/farm/transaction.ts";
import { runFarmWorker } from "../../src/cli/farm/worker.ts";
import { workspace } from "../support/command.js";
import { freePort, hasRedis, makeCertificate, PASSWORD, startRedis } from "../support/redis.js";

vi.mock("../../src/cli/render/render-job.ts", () => ({ renderJobId: () => "0".repeat(64) }));

const { path } = workspace();
let printed;
beforeEach(() => {
  printed = "";
  for (const method of ["error", "warn"])
    vi.spyOn(console, method).mockImplementation((line) => {
      printed += `${line}\n`;
    });
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  expect(printed).not.toContain("sesame");
});

const untilPrinted = (pattern) => vi.waitFor(() => expect(printed).toMatch(pattern), { timeout: 20_000, interval: 10 });
const work = (address, signal = new AbortController().signal) => runFarmWorker(parseFarm(address), signal);

/** Coordinates a render of one segment, which no worker draws. */
function coordinate(address) {
  const job = { source: { text: "{}", included: [] }, clip: { timeline: {} }, media: [] };
  const context = { job, runner: { close() {} }, output: "a.mp4", signal: new AbortController().signal };
  const store = { has: () => false, frames: 0 };
  return renderSegmentsOnFarm(parseFarm(address))(context, [{ first: 0, frames: 1 }], store, { update() {} });
}

async function expectFailure(running, cause) {
  const error = await running.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Failure);
  expect(error.message).toMatch(cause);
  expect(error.message).not.toContain("sesame");
}

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

test.each([
  ["redis://:50%off@host", "50%off", "redis://host:6379"],
  ["redis://:50%25off@host:1/2", "50%off", "redis://host:1/2"],
  ["rediss://me:100%cafe@host", "100%cafe", "rediss://host:6379"],
  ["redis://me:12/a#b?c@d:e@[::1]:7", "12/a#b?c@d:e", "redis://[::1]:7"],
  ["redis://host?family=6&password=a@b", "a@b", "redis://host:6379"],
])("%s has the password %s", (text, password, address) => {
  const url = parseFarm(text);
  expect([passwordOf(url), addressWithoutLogin(url)]).toEqual([password, address]);
});

test.each(["host:6379", "http://host", "redis://", "redis://host/one", "redis://me:12?a=b@host"])(
  "%s is refused",
  (text) => expect(() => parseFarm(text)).toThrow("--farm must be an address"),
);

test("any encoded password is read back, and is left out of the advice", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme", minLength: 1 }), (password) => {
      const url = parseFarm(`redis://me:${encodeURIComponent(password)}@host/3`);
      expect([passwordOf(url), addressWithPlaceholders(url)]).toEqual([password, "redis://USER:PASSWORD@host:6379/3"]);
    }),
  );
});

test("a server that never answers, and one that is not Redis, end a worker", async () => {
  const web = createServer((socket) => socket.resume().end("HTTP/1.1 400 Bad Request\r\n\r\n"));
  await expectFailure(work(`redis://127.0.0.1:${await listening(web)}`), /is not Redis/);
  const mute = createServer((socket) => socket.resume());
  const port = await listening(mute);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  mute.on("connection", () => vi.advanceTimersByTime(4000));
  await expectFailure(work(`redis://127.0.0.1:${port}`), /did not answer in 4 s/);
});

describe.skipIf(!hasRedis)("with Redis", () => {
  let certificate;
  let shared;
  beforeAll(async () => {
    certificate = makeCertificate(path("."));
    shared = await startRedis(path("."), { certificate });
  });
  afterAll(() => shared?.stop());

  async function ownRedis(settings) {
    const redis = await startRedis(path("."), settings);
    onTestFinished(redis.stop);
    return redis;
  }

  async function userWith(rules) {
    await shared.admin.acl("SETUSER", "farm", "reset", "on", ">50%sesame", ...`${ACL_RULES} ${rules}`.split(" "));
    return `redis://farm:50%sesame@127.0.0.1:${shared.port}`;
  }

  describe.each([
    ["a worker", work],
    ["a render", coordinate],
  ])("%s ends with the cause", (_, run) => {
    test.each([
      ["no password", ({ port }) => `redis://127.0.0.1:${port}`, /needs a password/],
      ["a wrong password", ({ url }) => url.replace("open", "shut"), /WRONGPASS/],
      ["database 99", ({ url }) => `${url}/99`, /\/99: ERR DB index is out of range/],
      ["an unknown authority", ({ tlsPort }) => `rediss://localhost:${tlsPort}`, /self.signed.*NODE_EXTRA_CA_CERTS/],
      ["a port that wants TLS", ({ tlsPort }) => `redis://127.0.0.1:${tlsPort}`, /rediss:\/\/ for TLS/],
      ["no scripts", () => userWith("-@scripting"), /NOPERM.*'eval.*ACL rules/],
      ["no ZADD, in a transaction", () => userWith("-zadd"), /NOPERM.*'zadd'/],
      ["no sets or streams, in a script", () => userWith("-@set -@stream"), /ACL rules/],
      ["none of BullMQ's keys", () => userWith("resetkeys ~escapement:*"), /NOPERM.*key/],
    ])("for %s", async (_name, addressOf, cause) => {
      await shared.admin.flushall();
      await expectFailure(run(await addressOf(shared)), cause);
    });

    test.each([
      ["a full memory", async () => ({ maxmemory: 1 }), /OOM.*maxmemory/],
      ["a replica", async () => ({ replicaof: ["127.0.0.1", await freePort()] }), /READONLY.*primary/],
      ["a cluster", async () => ({ "cluster-enabled": "yes", "cluster-port": await freePort() }), /cluster mode/],
    ])("for %s", async (_name, settingsOf, cause) =>
      expectFailure(run((await ownRedis(await settingsOf())).url), cause),
    );
  });

  test("a command that fails while a transaction runs is thrown", async () => {
    const running = transact(shared.admin, (multi) => multi.set("text", "a").rpush("text", "b"));
    await expect(running).rejects.toThrow("WRONGTYPE");
  });

  test("a worker ends if only BullMQ's own connection is refused a command", async () => {
    await expectFailure(work(await userWith("-bzpopmin")), /NOPERM.*'bzpopmin'/);
  });

  test("TLS sends the host's name, and no IP address", async () => {
    const names = [];
    const server = createTlsServer({
      cert: readFileSync(certificate.cert),
      key: readFileSync(certificate.key),
      SNICallback: (name, proceed) => proceed(null, void names.push(name)),
    });
    const port = await listening(server);
    for (const host of ["localhost", "127.0.0.1"]) await expectFailure(work(`rediss://${host}:${port}`), /self.signed/);
    expect(names).toEqual(["localhost"]);
  });

  test("a worker tells of a server that has gone, goes on when it is back, and ends if it is then refused", async () => {
    const first = await ownRedis();
    const ending = expectFailure(work(first.url), /OOM/);
    await untilPrinted(/Working for/);
    await first.stop();
    await untilPrinted(/connection to redis:\/\/127.* is lost: \w/);
    const second = await ownRedis({ port: first.port });
    await untilPrinted(/is back\.\n$/);
    await second.admin.config("SET", "maxmemory", 1);
    await ending;
  });

  test.skipIf(process.platform === "win32")("a server that falls silent is told of every minute", async () => {
    const { url, server } = await ownRedis();
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    await withFarmConnection(parseFarm(url), async (connection) => {
      const redis = await connection.openClient();
      server.kill("SIGSTOP");
      vi.advanceTimersByTime(130_000);
      expect(printed.match(/(?<=has not answered for )\d+/g)).toEqual(["5", "60", "120"]);
      server.kill("SIGCONT");
      await redis.ping();
      await untilPrinted(/is back/);
    });
  });

  test("an error of BullMQ's own is a warning, without the password", async () => {
    await withFarmConnection(parseFarm(shared.url), async (connection) => {
      await connection.openClient();
      connection.report(new Error(`could not renew lock for job ${PASSWORD}`));
      expect([connection.failed.aborted, printed]).toEqual([false, expect.stringContaining("could not renew lock")]);
    });
  });
});
