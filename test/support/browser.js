// Puppeteer helpers that the benchmarks share with the tests. They run in plain Node, so they import no TypeScript.
import { createServer } from "node:http";
import puppeteer from "puppeteer-core";

/**
 * Starts the browser that the command would choose, on the first of the engine's back ends that has WebGL2.
 * The first argument is the exports of node-parts.js, and `options` are added to Puppeteer's launch options.
 */
export async function launchWith({ locateBrowser, quietFlags, backEnds }, engine = "auto", flags = [], options = {}) {
  const { path, env, isProvided } = await locateBrowser();
  for (const backEnd of backEnds(engine)) {
    const browser = await puppeteer.launch({
      executablePath: path,
      headless: isProvided ? "shell" : true,
      pipe: true,
      protocolTimeout: 900_000,
      ...options,
      env: { ...process.env, ...env, ...options.env },
      args: [...quietFlags(), ...backEnd, ...flags],
    });
    const [page] = await browser.pages();
    if (engine === "cpu" || (await page.evaluate(() => new OffscreenCanvas(1, 1).getContext("webgl2") !== null)))
      return browser;
    await browser.close();
  }
  throw new Error(`${path} has no WebGL2.`);
}

/** Serves a page that runs one module, and returns its URL. `onPost` is given each POST request that the page makes. */
export async function serveScript(script, onPost) {
  const server = createServer((request, response) => {
    if (request.method === "POST") return onPost(request).then(() => response.end());
    const isScript = request.url === "/script.js";
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? script : '<!doctype html><script type="module" src="/script.js"></script>');
  }).unref();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `http://127.0.0.1:${server.address().port}/`;
}

/** Runs one module in the browser's first tab, and returns that tab. */
export async function openScript(browser, script, onPost) {
  const [page] = await browser.pages();
  await page.goto(await serveScript(script, onPost));
  return page;
}
