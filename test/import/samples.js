// Small files in other programs' formats, and a helper that imports them.
import { Failure } from "../../src/base/failure.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { importAsTimeline, readImportEntries } from "../../src/timeline/format/imported.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";

export const LONG_RE = "-0.7436438870371587047521915061147740000000000000123";
export const LONG_IM = "0.1318259042053119704931320563851390000000000000456";

export const SAMPLES = {
  "spot.kfr": `Re: ${LONG_RE}\nIm: ${LONG_IM}\nZoom: 2.5E30\nIterations: 5000\nColors: 255,0,0,0,128,255,\nRotate: 0.000000\nPower: 2\n`,
  "spot.f3.toml": `program = "fraktaler-3"\n[location]\nreal = """\n${LONG_RE.slice(0, 20)}\\\n${LONG_RE.slice(20)}"""\nimag = "${LONG_IM}"\nzoom = "2.5e30"\n[bailout]\niterations = 5000\n`,
  "spot.xpf":
    "; saved (by hand)\n(initstate)\n(formula 'mandel3)\n(julia #t)\n(juliaseed -0.5 0.25)\n(view -0.25 0.5 0.01 0.01)\n(maxiter 300)\n",
  "user.xpf": `(palette 3 12345 7)\n(formula 'user)\n(usrform "POWI(Z;3)-0.2P+SIN(C)")\n(plane 1)\n(outcoloring 5)\n(maxiter 20)\n`,
  "hybrid.kfr": "Re: -1.5\nUseHybridFormula: 1\nHybridFormula: 1/1|0,0,0,0,3,1,0;0,0,0,0,1,2,0;0/2|1,1,0,0,2,1,0;0;0\n",
  "hybrid.f3.toml": '[[formula]]\nopcodes = "store sqr mul rot{30} add"\n[[formula]]\nabs_x = true\npower = 2\n',
  "phoenix.par": "one {\n type=phoenix params=0.5/-0.5/3 invert=1/0/0 symmetry=xaxis bailoutest=or biomorph=0\n}\n",
  "spots.par": `Café { ; a {comment}\n reset type=julia center-mag=-0.125/0.2\\\n  5/50 params=-0.8/0.156 maxiter=300\n inside=0 colors=000<1>zzz\n}\nframe { type=mandel corners=-2/2/-1.5/1.5 }\n`,
  "fire.map": "0 0 0 inside\n255 128 0\n255 255 255 ; last\n",
  "fire.kfp": "Re: 5\nColors: 255,0,0,0,128,255,\n",
  "fires.ugr":
    'Café {\ngradient:\n title="Café" smooth=no index=0 color=255 index=100\n color=16711680\nopacity:\n index=0 opacity=255\n}\nlate {\ngradient:\n index=-100 color=65280\n}\n',
  "fire.ggr": "GIMP Gradient\nName: Café\n2\n0 0.125 0.5 0 0 0 1 1 0 0 1 0 0\n0.5 0.75 1 1 0 0 1 0 0 1 1 0 1 0 0\n",
};

const noSiblings = () => Promise.reject(new Failure("It is not there."));

export async function imported(name, content = SAMPLES[name], options = {}) {
  const bytes = Buffer.from(content);
  const warnings = [];
  const entries = await readImportEntries(name, bytes.length, async () => bytes);
  const text = await importAsTimeline(name, entries, {
    entry: entries.length > 1 ? entries[0].name : undefined,
    readSibling: noSiblings,
    warn: (warning) => warnings.push(warning),
    ...options,
  });
  const timeline = readTimeline(text, "show.json");
  return { timeline, scene: sceneAt(timeline, 0), warnings: warnings.join("\n") };
}
