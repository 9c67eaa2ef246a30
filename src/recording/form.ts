import type { ClipRequest } from "../export/plan/clip.ts";
import { DEFAULT_QUALITY } from "../export/plan/codecs.ts";
import { type ClipFormat, canBeTransparent, FORMATS, hasRateControl } from "../export/plan/formats.ts";
import type { Vector } from "../math/geometry.ts";
import { TRANSPARENT_PARTS } from "../passes/cutout.ts";
import { DEFAULT_SAMPLES } from "../passes/iterate/sample-pattern.ts";
import { FPS_RANGE } from "../timeline/format/file-schema.ts";
import { parseTime } from "../timeline/model/time.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { element } from "../ui/dom.ts";
import { presetNameOf, SIZE_PRESETS } from "../ui/size-presets.ts";
import { MAX_SIDE } from "../values/sizes.ts";

const FORMAT_LABELS = Object.fromEntries(
  Object.entries(FORMATS).flatMap(([format, { dialogLabel }]) => (dialogLabel ? [[format, dialogLabel]] : [])),
);
const SAMPLE_LABELS = { 1: "None (fastest)", 4: "4 samples", 16: "16 samples", 64: "64 samples (slowest)" };
const TRANSPARENT_LABELS = {
  "": "Nothing",
  interior: "The interior",
  exterior: "The exterior",
  background: "Round a globe or a dome",
};

const OTHER_SIZE = "Other";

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
  readonly #preset = select(
    "preset",
    Object.fromEntries([...Object.keys(SIZE_PRESETS), OTHER_SIZE].map((name) => [name, name])),
  );
  readonly #width = numberInput("width", 1, MAX_SIDE);
  readonly #height = numberInput("height", 1, MAX_SIDE);
  readonly #fps = numberInput("fps", ...FPS_RANGE, "any");
  readonly #from = element("input", { name: "from", ariaLabel: "from", required: true });
  readonly #to = element("input", { name: "to", ariaLabel: "to", required: true });
  readonly #samples = select("samples", SAMPLE_LABELS);
  readonly #quality = numberInput("quality", 1, 100);
  readonly #transparent = select("transparent", TRANSPARENT_LABELS);
  readonly fields: HTMLFieldSetElement;
  #defaultsKey = "";

  constructor() {
    const row = (label: string, ...inputs: (Node | string)[]): HTMLElement =>
      element("label", {}, label, element("span", {}, ...inputs));
    this.#samples.value = String(DEFAULT_SAMPLES);
    this.#quality.valueAsNumber = DEFAULT_QUALITY;
    this.#format.addEventListener("change", () => this.#enableFormatFields());
    this.#enableFormatFields();
    this.#preset.ariaLabel = "Size preset";
    this.#preset.addEventListener("change", () => {
      const size = SIZE_PRESETS[this.#preset.value];
      if (size) [this.#width.valueAsNumber, this.#height.valueAsNumber] = size;
    });
    for (const side of [this.#width, this.#height]) side.addEventListener("input", () => this.#showPreset());
    this.fields = element(
      "fieldset",
      {},
      row("Format", this.#format),
      row("Size", this.#preset, this.#width, "×", this.#height),
      row("Frames a second", this.#fps),
      row("Time", this.#from, "to", this.#to),
      row("Anti-aliasing", this.#samples),
      row("Quality, 1–100", this.#quality),
      row("Transparent", this.#transparent),
    );
  }

  /** Fills the fields from a timeline, and from the range that loops if there is one. */
  fill({ size, fps, duration }: Timeline, [from, to]: Vector = [0, duration]): void {
    // The user's entries stay until the timeline's own values change.
    const key = JSON.stringify([size, fps, from, to]);
    if (key === this.#defaultsKey) return;
    this.#defaultsKey = key;
    this.#width.valueAsNumber = size.width;
    this.#height.valueAsNumber = size.height;
    this.#fps.valueAsNumber = fps;
    this.#from.value = String(Number(from.toFixed(6)));
    this.#to.value = String(Number(to.toFixed(6)));
    this.#showPreset();
  }

  #enableFormatFields(): void {
    const format = this.#format.value as ClipFormat;
    this.#quality.disabled = !hasRateControl({ format });
    this.#transparent.disabled = !canBeTransparent(format);
    if (this.#transparent.disabled) this.#transparent.value = "";
  }

  #showPreset(): void {
    this.#preset.value = presetNameOf([this.#width.value, this.#height.value]) ?? OTHER_SIZE;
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
      transparent: TRANSPARENT_PARTS.find((part) => part === this.#transparent.value),
    };
  }
}
