import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
if (!hasRedis) console.warn("There is no redis-server here, so the farm's tests are skipped.");

export const PASSWORD = "open-sesame";

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Makes a self-signed certificate for `localhost` in a folder, and returns the paths of it and of its key. */
export function makeCertificate(folder) {
  const cert = join(folder, "cert.pem");
  const key = join(folder, "key.pem");
  const request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -days 2 -subj /CN=localhost";
  const files = ["-addext", "subjectAltName=DNS:localhost", "-out", cert, "-keyout", key];
  const { status, stderr } = spawnSync("openssl", [...request.split(" "), ...files]);
  if (status !== 0) throw new Error(`openssl failed: ${stderr}`);
  return { cert, key };
}

/**
 * Starts a redis-server with a password on loopback, with `settings` as in redis.conf. With a `certificate` it takes TLS
 * too, on `tlsPort`. `admin` is a client with every permission.
 */
export async function startRedis(folder, { certificate, ...settings } = {}) {
  const port = settings.port ?? (await freePort());
  const tlsPort = certificate && (await freePort());
  const tls = certificate && {
    "tls-port": tlsPort,
    "tls-cert-file": certificate.cert,
    "tls-key-file": certificate.key,
    "tls-auth-clients": "no",
  };
  const all = { port, bind: "127.0.0.1", save: "", requirepass: PASSWORD, ...tls, ...settings };
  const args = Object.entries(all).flatMap(([name, value]) => [`--${name}`, ...[value].flat().map(String)]);
  const server = spawn("redis-server", args, { cwd: folder, stdio: "ignore" });
  const exited = once(server, "exit");
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const admin = new Redis(url, { retryStrategy: () => 10, maxRetriesPerRequest: null }).on("error", () => undefined);
  const stop = async () => {
    admin.disconnect();
    server.kill("SIGKILL");
    await exited;
  };
  if (!(await Promise.race([admin.ping(), exited.then(() => false)]))) {
    await stop();
    throw new Error(`redis-server ${args.join(" ")} did not start.`);
  }
  return { port, tlsPort, url, admin, server, stop };
}
