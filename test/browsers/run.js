// `npm run browsers [-- NAME…]` runs the pages in WebKit and Firefox. A name is a browser, or the start of a check's name.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CHECKS } from "./checks.js";
import { findProgram, startVirtualDisplay } from "./programs.js";
import { openWithPuppeteer } from "./puppeteer.js";
import { userOf } from "./user.js";
import { openWebKit } from "./webkit.js";
import { workspaceIn } from "./workspace.js";

const WINDOW = { width: 1100, height: 720 };
const BROWSERS = {
  webkit: {
    programs: ["WebKitWebDriver"],
    packages: "webkit2gtk-driver gstreamer1.0-plugins-good gstreamer1.0-plugins-bad gstreamer1.0-libav",
    open: (path, env, logFile) => openWebKit(path, env, WINDOW, logFile),
  },
  firefox: {
    programs: ["firefox-esr", "firefox"],
    packages: "firefox-esr",
    open: (executablePath, env) =>
      openWithPuppeteer(
        // Firefox's blocklist would turn WebGL off on a software renderer.
        {
          browser: "firefox",
          executablePath,
          env,
          headless: false,
          extraPrefsFirefox: { "webgl.force-enabled": true },
        },
        WINDOW,
      ),
  },
};

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

/** The names that the arguments select, or all the names if they select none. */
function selected(names, args) {
  const chosen = names.filter((name) => args.some((arg) => name.startsWith(arg)));
  return chosen.length > 0 ? chosen : names;
}

/** The browsers' environment. On Linux they get a display of their own if possible, so that no window takes the focus. */
async function browserEnvironment() {
  const xvfb = findProgram("Xvfb");
  if (xvfb) return { ...process.env, DISPLAY: await startVirtualDisplay(xvfb), WAYLAND_DISPLAY: undefined };
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    fail("There is no display. On Debian or Ubuntu: sudo apt-get install xvfb");
    process.exit();
  }
  return process.env;
}

async function checkBrowser(name, checks, workspace, env) {
  const { programs, packages, open } = BROWSERS[name];
  const program = findProgram(...programs);
  if (!program) return fail(`${programs[0]} is not on the PATH. On Debian: sudo apt-get install ${packages}`);
  const pathOf = (file) => workspace.path(`${name}-${file}`);
  const openUser = async () => userOf(await open(program, env, pathOf("log.txt")), pathOf);
  let user = await openUser();
  console.log(user.version);
  for (const check of checks) {
    user ??= await openUser();
    try {
      const figures = await CHECKS[check](user, workspace);
      await user.assertNoFaults();
      console.log(`  ok      ${check}${figures ? `: ${figures}` : ""}`);
    } catch (error) {
      fail(`  FAILED  ${check}: ${error.message}`);
      await user.screenshot(`${check}-failed`).catch(() => undefined);
      // The browser may have crashed, so the next check gets another.
      await user.close().catch(() => undefined);
      user = undefined;
    }
  }
  await user?.close();
}

const args = process.argv.slice(2);
const known = [...Object.keys(BROWSERS), ...Object.keys(CHECKS)];
const unknown = args.find((arg) => !known.some((name) => name.startsWith(arg)));
if (unknown) {
  fail(`"${unknown}" is not one of ${known.join(", ")}.`);
  process.exit();
}
const folder = mkdtempSync(join(tmpdir(), "escapement-browsers-"));
console.log(`Screenshots and recordings go to ${folder}`);
const env = await browserEnvironment();
for (const name of selected(Object.keys(BROWSERS), args))
  await checkBrowser(name, selected(Object.keys(CHECKS), args), workspaceIn(folder), env).catch((error) =>
    fail(`${name} could not be run: ${error.message}`),
  );
process.exit();
