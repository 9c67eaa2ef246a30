import { launchWith, openScript } from "../support/browser.js";
import { bundle } from "../support/bundle.js";
import { milliseconds, PARTS, printTable, settings, sideBySide, times } from "./tools.js";

const CASES = [
  {
    name: "z⁵ + c, 1000×1000, 25 iterations",
    size: { width: 1000, height: 1000 },
    power: 5,
    scene: { formula: "z^5 + c", c: [0.8, 0.6], zoom: 1.6, iterations: 25, bailout: 10 },
  },
  {
    name: "z² + c, 1920×1080, 100 iterations",
    size: { width: 1920, height: 1080 },
    power: 2,
    scene: { c: [-0.8, 0.156], zoom: 1.9, iterations: 100, bailout: 2 },
  },
];
const FRAMES = 5;

/** The yardstick: one thread, a loop written for the formula, and a test at each step. */
function scalarCounts({ c: [re, im], zoom, iterations, bailout }, { width, height }, power) {
  const counts = new Float64Array(width * height);
  const step = 4 / (zoom * Math.min(width, height));
  const limit = bailout * bailout;
  for (let pixel = 0; pixel < counts.length; pixel++) {
    let x = step * ((pixel % width) + 0.5 - width / 2);
    let y = step * (height / 2 - Math.floor(pixel / width) - 0.5);
    let n = 0;
    for (; n <= iterations && x * x + y * y <= limit; n++) {
      let u = x * x - y * y;
      let v = 2 * x * y;
      if (power === 5) {
        const s = u * u - v * v;
        const t = 2 * u * v;
        u = s * x - t * y;
        v = s * y + t * x;
      }
      x = u + re;
      y = v + im;
    }
    counts[pixel] = n > iterations ? -1 : n;
  }
  return counts;
}

/** Runs in the page. */
function timeOnGpu(scenes, size) {
  const { gpu, ShotRenderer, runAtOnce } = window.lab;
  window.renderer ??= new ShotRenderer(gpu);
  const began = performance.now();
  for (const scene of scenes) {
    runAtOnce(window.renderer.render(window.lab.exactRequest(scene, size, 1)), gpu);
    gpu.gl.readPixels(0, 0, 1, 1, gpu.gl.RGBA, gpu.gl.FLOAT, new Float32Array(4));
  }
  return (performance.now() - began) / 1000 / scenes.length;
}

export async function engines() {
  const parts = await import(PARTS);
  const browser = await launchWith(parts, settings.engine);
  const page = await openScript(browser, await bundle("test/support/lab-page.js"));
  const rows = [];
  await parts.withCpuEngine(async (engine) => {
    for (const { name, size, power, scene } of CASES) {
      // Each differs a little, so that no cache can answer.
      const scenes = Array.from({ length: FRAMES }, (_, k) => ({
        ...parts.DEFAULT_SCENE,
        ...scene,
        zoom: scene.zoom + k / 1000,
      }));
      const timed = (draw) => async () => {
        const began = performance.now();
        for (const each of scenes) await draw(each);
        return (performance.now() - began) / 1000 / FRAMES;
      };
      const contenders = {
        gpu: () => page.evaluate(timeOnGpu, scenes, size),
        cpu: timed((each) => engine.measure(each, size, "count")),
        scalar: timed((each) => scalarCounts(each, size, power)),
      };
      for (const warmUp of Object.values(contenders)) await warmUp();
      const { gpu, cpu, scalar } = await sideBySide(contenders);
      rows.push([
        name,
        milliseconds(scalar),
        milliseconds(cpu),
        times(scalar / cpu),
        milliseconds(gpu),
        times(scalar / gpu),
      ]);
    }
  });
  await browser.close();
  printTable("One frame's counts", ["case", "scalar loop", "CPU engine", "speed-up", "GPU path", "speed-up"], rows);
}
