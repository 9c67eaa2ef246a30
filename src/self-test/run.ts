import { fromBase64 } from "../base/base64.ts";
import { hasCode, messageOf } from "../base/failure.ts";
import { keysOf } from "../base/lists.ts";
import { driverOf, FAST_PATHS, type FastPath } from "../gpu/gl/fast-paths.ts";
import { type Canvas, Gpu } from "../gpu/gl/gpu.ts";
import { Target } from "../gpu/gl/target.ts";
import { runPaced } from "../gpu/gl/work.ts";
import { drawPass } from "../gpu/iterate/deferred-pass.ts";
import { Renderer } from "../gpu/renderer.ts";
import { topLeafOf } from "../timeline/model/picture-tree.ts";
import type { TestCase } from "./cases.ts";
import type { CaseResult, SelfTestReport } from "./report.ts";
import { differenceOf, type Signature, signatureOf, TOLERANCE } from "./signature.ts";

/** The signature of each case's right picture, in base 64, by the case's name. */
export type Answers = Readonly<Record<string, string>>;

export function answerTo(name: string, answers: Answers): Signature {
  const answer = answers[name];
  if (answer === undefined) throw new Error(`The self-test has no answer for "${name}". Run "npm run answers".`);
  return fromBase64(answer);
}

/** Draws a case, and reads it back as RGBA bytes. */
export async function drawCase(renderer: Renderer, { shots }: TestCase): Promise<Uint8Array> {
  const { gpu } = renderer;
  const { size } = topLeafOf(shots);
  const pass = await runPaced(renderer.frame({ shots, titles: [], size }), gpu);
  const target = new Target(gpu, gpu.gl.RGBA8).resize(size);
  drawPass(gpu, pass, "rgba", target);
  const rgba = target.read(new Uint8Array(4 * size.width * size.height));
  target.free();
  return rgba;
}

/** What is wrong with a case as this renderer draws it, or undefined if it is right. */
async function faultIn(renderer: Renderer, testCase: TestCase, answer: Signature): Promise<string | undefined> {
  try {
    const rgba = await drawCase(renderer, testCase);
    const difference = differenceOf(signatureOf(rgba, topLeafOf(testCase.shots).size), answer);
    return difference > TOLERANCE ? `off by ${difference.toFixed(1)} levels` : undefined;
  } catch (error) {
    if (hasCode(error, "context-lost")) throw error;
    return messageOf(error);
  }
}

/** Whether pixels can be read back as they are. A browser that resists fingerprinting returns noise instead. */
function readsBack(gpu: Gpu): boolean {
  const { gl } = gpu;
  const target = new Target(gpu, gl.RGBA8).resize({ width: 6, height: 6 });
  gl.bindFramebuffer(gl.FRAMEBUFFER, target.framebuffer);
  gl.clearBufferfv(gl.COLOR, 0, [0.4, 0.4, 0.4, 0.4]);
  const levels = target.read(new Uint8Array(4 * 36));
  target.free();
  return levels.every((level) => Math.abs(level - 0.4 * 255) < 3);
}

/**
 * The fewest fast paths that must be avoided, besides `already`, for a case to come out right. Undefined if it is wrong
 * without any of them too.
 */
async function pathsToBlame(
  canvas: Canvas,
  testCase: TestCase,
  answer: Signature,
  already: readonly FastPath[],
): Promise<FastPath[] | undefined> {
  const isRightWithout = async (paths: readonly FastPath[]): Promise<boolean> =>
    (await faultIn(new Renderer(new Gpu(canvas, [...already, ...paths])), testCase, answer)) === undefined;
  const suspects = keysOf(FAST_PATHS).filter((path) => !already.includes(path));
  if (!(await isRightWithout(suspects))) return undefined;
  let blamed = suspects;
  // The most valuable paths are given back first.
  for (const path of [...suspects].reverse()) {
    const others = blamed.filter((each) => each !== path);
    if (await isRightWithout(others)) blamed = others;
  }
  return blamed;
}

/**
 * Draws known scenes with the canvas's WebGL2, and compares each with its answer. Where one is wrong, it looks for the
 * fast path that is to blame. The canvas's context is used up.
 */
export async function runSelfTest(
  canvas: Canvas,
  cases: readonly TestCase[],
  answers: Answers,
  onProgress?: (casesDone: number) => void,
): Promise<SelfTestReport> {
  const began = performance.now();
  let renderer = new Renderer(new Gpu(canvas, []));
  try {
    const results: CaseResult[] = [];
    const canRead = readsBack(renderer.gpu);
    for (const testCase of canRead ? cases : []) {
      const { avoided } = renderer.gpu;
      const answer = answerTo(testCase.name, answers);
      const fault = await faultIn(renderer, testCase, answer);
      const blamed = fault === undefined ? undefined : await pathsToBlame(canvas, testCase, answer, avoided);
      if (blamed) renderer = new Renderer(new Gpu(canvas, [...avoided, ...blamed]));
      results.push({ name: testCase.name, fault, blamed });
      onProgress?.(results.length);
    }
    const { gl, name, avoided, maxAttachments, maxSide } = renderer.gpu;
    const driver = driverOf(gl);
    const seconds = (performance.now() - began) / 1000;
    const browser = navigator.userAgent;
    return { driver, renderer: name, browser, maxAttachments, maxSide, canRead, results, avoided, seconds };
  } finally {
    renderer.gpu.dispose();
  }
}
