// Lets the command record in a tab of a browser that is already running. Starting a browser is most of the cost of a
// small render. The command is unchanged: ESCAPEMENT_BROWSER names a script that hands its page's URL to the test.
import { mkdtempSync, readFileSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { backEnds, HEADLESS_FLAGS } from "../../src/cli/browser/flags.ts";
import { locateBrowser } from "../../src/cli/browser/locate.ts";
import { sharedBrowser } from "./shared-browser.js";

const realBrowser = await locateBrowser();
const folder = mkdtempSync(join(inject("scratchFolder"), "tabs-"));
const launcher = join(folder, "browser");

// The URL is the last argument. `read` then waits on the DevTools pipe, as a browser would, until the command ends.
// Any back end but the default one gets a real browser.
const LAUNCHER_SCRIPT = `#!/bin/sh
case "$*" in
  *"${backEnds("auto")[0].join(" ")}"*)
    for url; do :; done
    echo "$url" >> "$TAB_REQUESTS"
    read -r _ <&3 ;;
  *) exec "$REAL_BROWSER" "$@" ;;
esac
`;
writeFileSync(launcher, LAUNCHER_SCRIPT, { mode: 0o755 });

let session;
let commandCount = 0;

/** Opens a tab, and returns a function that closes it. */
async function openTab(url) {
  session ??= sharedBrowser({ flags: HEADLESS_FLAGS }).then((browser) => browser.target().createCDPSession());
  const devTools = await session;
  const { targetId } = await devTools.send("Target.createTarget", { url });
  return () => devTools.send("Target.closeTarget", { targetId });
}

/**
 * The `browser` option of `workspace`, for tests that are not about the browser's own start or death. It is called for
 * each command, and returns that command's environment and a function to call once the command has ended.
 */
export function inSharedBrowser() {
  if (process.platform === "win32") return undefined;
  const requests = join(folder, `requests-${++commandCount}`);
  writeFileSync(requests, "");
  const tabs = [];
  const watcher = watch(requests, () => {
    const completeLines = readFileSync(requests, "utf8").split("\n").slice(0, -1);
    for (const url of completeLines.slice(tabs.length)) tabs.push(openTab(url));
  });
  return {
    env: { ...realBrowser.env, ESCAPEMENT_BROWSER: launcher, REAL_BROWSER: realBrowser.path, TAB_REQUESTS: requests },
    async release() {
      watcher.close();
      for (const closeTab of await Promise.all(tabs)) await closeTab();
    },
  };
}
