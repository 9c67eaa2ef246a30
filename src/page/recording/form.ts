import { type ClipFormat, type ClipRequest, DEFAULT_QUALITY } from "../../capture/clip.ts";
import { DEFAULT_SAMPLES } from "../../render/sample-pattern.ts";
import { FPS_RANGE, MAX_SIDE } from "../../timeline/file-schema.ts";
import { parseTime } from "../../timeline/time.ts";
import type { Timeline } from "../../timeline/timeline.ts";
import { element } from "../dom.ts";

const FORMAT_LABELS: Record<ClipFormat, string> = {
  mp4: "MP4 (H.264)",
  webm: "WebM (VP9)",
  gif: "GIF",
  png: "PNG frames (zip)",
};
const SAMPLE_LABELS = { 1: "None (fastest)", 4: "4 samples", 16: "16 samples", 64: "64 samples (slowest)" };

function select(name: string, labels: Record<string, string>): HTMLSelectElement {
  return element(
    "select",
    { name },
    ...Object.entries(labels).map(([value, label]) => element("option", { value }, label)),
  );
}

function numberInput(name: string, min: number, max: number, step = "1"): HTMLInputElement {
  return element("input", {
    name,
    ariaLabel: name,
    type: "number",
    required: true,
    min: String(min),
    max: String(max),
    step,
  });
}

/** The settings of a recording. */
export class RecordForm {
  readonly #format = select("format", FORMAT_LABELS);
  readonly #width = numberInput("width", 1, MAX_SIDE);
  readonly #height = numberInput("height", 1, MAX_SIDE);
  readonly #fps = numberInput("fps", ...FPS_RANGE, "any");
  readonly #from = element("input", { name: "from", ariaLabel: "from", required: true });
  readonly #to = element("input", { name: "to", ariaLabel: "to", required: true });
  readonly #samples = select("samples", SAMPLE_LABELS);
  readonly #quality = numberInput("quality", 1, 100);
  readonly fields: HTMLFieldSetElement;

  constructor() {
    const row = (label: string, ...inputs: (Node | string)[]): HTMLElement =>
      element("label", {}, label, element("span", {}, ...inputs));
    this.#samples.value = String(DEFAULT_SAMPLES);
    this.#quality.valueAsNumber = DEFAULT_QUALITY;
    this.#format.addEventListener("change", () => {
      this.#quality.disabled = this.#format.value === "gif" || this.#format.value === "png";
    });
    this.fields = element(
      "fieldset",
      {},
      row("Format", this.#format),
      row("Size", this.#width, "×", this.#height),
      row("Frames a second", this.#fps),
      row("Time", this.#from, "to", this.#to),
      row("Anti-aliasing", this.#samples),
      row("Quality, 1–100", this.#quality),
    );
  }

  fill({ size, fps, duration }: Timeline): void {
    this.#width.valueAsNumber = size.width;
    this.#height.valueAsNumber = size.height;
    this.#fps.valueAsNumber = fps;
    this.#from.value = "0";
    this.#to.value = String(duration);
  }

  read({ bpm, beatOffset }: Timeline): ClipRequest {
    return {
      format: this.#format.value as ClipFormat,
      size: { width: this.#width.valueAsNumber, height: this.#height.valueAsNumber },
      fps: this.#fps.valueAsNumber,
      from: parseTime(this.#from.value, bpm, beatOffset),
      to: parseTime(this.#to.value, bpm, beatOffset),
      samples: Number(this.#samples.value),
      quality: this.#quality.valueAsNumber,
    };
  }
}
