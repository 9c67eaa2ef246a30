import { createServer } from "node:http";
import puppeteer from "puppeteer-core";

/** A browser with the command's own choice of program and flags. The modules are passed in, as Node cannot load TypeScript. */
export async function launchWith({ locateBrowser, quietFlags, backEnds }, engine = "auto", extraFlags = []) {
  const { path, env, isProvided } = await locateBrowser();
  for (const backEnd of backEnds(engine)) {
    const browser = await puppeteer.launch({
      executablePath: path,
      headless: isProvided ? "shell" : true,
      pipe: true,
      protocolTimeout: 900_000,
      env: { ...process.env, ...env },
      args: [...quietFlags(), ...backEnd, ...extraFlags],
    });
    const [page] = await browser.pages();
    if (engine === "cpu" || (await page.evaluate(() => new OffscreenCanvas(1, 1).getContext("webgl2") !== null)))
      return browser;
    await browser.close();
  }
  throw new Error(`${path} has no WebGL2.`);
}

/** Opens a page that runs one script. What it posts goes to `onPost`. */
export async function openScript(browser, script, onPost) {
  const server = createServer((request, response) => {
    if (request.method === "POST") return onPost(request).then(() => response.end());
    const isScript = request.url === "/script.js";
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? script : '<!doctype html><script type="module" src="/script.js"></script>');
  }).unref();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const [page] = await browser.pages();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return page;
}
