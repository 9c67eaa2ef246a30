import { Compositor } from "../../gpu/composite/compositor.ts";
import type { Gpu } from "../../gpu/gl/gpu.ts";
import { Target } from "../../gpu/gl/target.ts";
import { type DeferredPass, drawPass, showPass } from "../../gpu/iterate/deferred-pass.ts";
import type { Size } from "../../math/geometry.ts";
import { MEAN_SHADER } from "../../passes/output.ts";
import { DEFAULT_TITLE, type ShownTitle } from "../../scene/title.ts";
import { NO_TITLE_ASSETS } from "../../titles/assets.ts";

/** The panel's measurements, in CSS pixels. */
const PANEL = { width: 340, height: 62, padding: 20 };
/**
 * The panel's middle, as shares of the picture's sides. The page's start button is above the panel, and its transport
 * below.
 */
const POSITION = [0.5, 0.7] as const;
const COLORS = { background: "#0c0c0fe0", track: "#36363d", text: "#e4e4e8", percentage: "#9a9aa4", bar: "#ffa53d" };

function paintPanel(progress: number, scale: number): ImageBitmap {
  const { width, height, padding } = PANEL;
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The browser made no 2D canvas.");
  context.scale(scale, scale);
  const fill = (color: string, ...box: [left: number, top: number, width: number, height: number]): void => {
    context.fillStyle = color;
    context.beginPath();
    context.roundRect(...box, 8);
    context.fill();
  };
  fill(COLORS.background, 0, 0, width, height);
  fill(COLORS.track, padding, 40, width - 2 * padding, 3);
  fill(COLORS.bar, padding, 40, (width - 2 * padding) * progress, 3);
  context.font = "11px Inter, system-ui, sans-serif";
  context.letterSpacing = "2px";
  context.fillStyle = COLORS.text;
  context.fillText("PRECALCULATING", padding, 28);
  context.letterSpacing = "0px";
  context.textAlign = "right";
  context.fillStyle = COLORS.percentage;
  context.fillText(`${Math.floor(100 * progress)}%`, width - padding, 28);
  return canvas.transferToImageBitmap();
}

/**
 * A progress bar over a show's first frame. The bar is drawn as a title on the canvas itself, so every page that embeds
 * a player has it.
 */
export class ProgressPanel {
  readonly #gpu: Gpu;
  readonly #size: Size;
  readonly #backdrop: Target;
  readonly #compositor: Compositor;

  constructor(gpu: Gpu, size: Size) {
    this.#gpu = gpu;
    this.#size = size;
    // The backdrop is black until it is given a frame.
    this.#backdrop = new Target(gpu, gpu.gl.RGBA16F, gpu.gl.LINEAR).resize({ width: 6, height: 6 });
    this.#compositor = new Compositor(gpu);
  }

  set backdrop(pass: DeferredPass) {
    drawPass(this.#gpu, pass, "linear", this.#backdrop.resize(pass.size));
  }

  /** Draws the backdrop, with the bar at a progress from 0 to 1. Without a progress, it draws the backdrop alone. */
  show(progress: number | undefined): void {
    const { size, texture } = this.#backdrop;
    const backdrop = { size, shader: MEAN_SHADER, uniforms: { meanLight: texture } };
    showPass(this.#gpu, progress === undefined ? backdrop : this.#withPanel(backdrop, progress));
  }

  #withPanel(backdrop: DeferredPass, progress: number): DeferredPass {
    const { width, height } = this.#size;
    const scale = Math.min(devicePixelRatio, (0.8 * width) / PANEL.width, (0.4 * height) / PANEL.height);
    const image = paintPanel(progress, scale);
    const size = image.height / Math.min(width, height);
    const title: ShownTitle = { ...DEFAULT_TITLE, image: "panel", align: "center", position: POSITION, size };
    const titleAssets = { ...NO_TITLE_ASSETS, images: new Map([["panel", image]]) };
    const pass = this.#compositor.withTitles(backdrop, [title], titleAssets, this.#size);
    image.close();
    return pass;
  }
}
