import type { BindingParams } from "tweakpane";
import { hexOfOklab, oklabOf } from "../math/color.ts";
import { type Exact, type ExactPoint, log10, timesPowerOfTen } from "../math/exact.ts";
import { parseTyped } from "../timeline/format/parse-value.ts";
import { type ImageSource, isCamera, isText, type TextImage } from "../values/image.ts";
import type { Kind, Value } from "../values/kinds.ts";
import { NAMED_PALETTES } from "../values/named-palettes.ts";
import { NAMED_PLANES } from "../values/named-planes.ts";

/** A value in the form that a Tweakpane input holds. */
export type DisplayValue = boolean | number | string;

/** One Tweakpane input, for a parameter or for one coordinate of a point. */
export interface Control {
  /** A word that follows the parameter's name in the label. */
  readonly suffix?: string;
  /** Whether the input takes the whole row while it is typed in. */
  readonly isLong?: boolean;
  readonly options: BindingParams;
  toDisplay(value: Value): DisplayValue;
  /** The parameter's new value, not yet validated, after the user has entered something. */
  fromDisplay(entered: DisplayValue, current: Value): unknown;
}

const CUSTOM_PALETTE = "(the timeline's)";

export function listOf(names: readonly string[]): BindingParams {
  return { options: names.map((name) => ({ text: name, value: name })) };
}

function plain(options: BindingParams = {}): Control {
  return { options, toDisplay: (value) => value as DisplayValue, fromDisplay: (entered) => entered };
}

/** A text input, since a number input would round away the digits of a deep location. */
const TEXT: Control = {
  options: { view: "text" },
  toDisplay: String,
  fromDisplay: (entered) => String(entered).trim(),
};

const EXPRESSION: Control = { ...TEXT, isLong: true };

const CUSTOM_PLANE = "(your own)";

const PLANE_MENU: Control = {
  suffix: "name",
  options: listOf([...Object.keys(NAMED_PLANES), CUSTOM_PLANE]),
  toDisplay: (value) => Object.entries(NAMED_PLANES).find(([, text]) => text === value)?.[0] ?? CUSTOM_PLANE,
  fromDisplay: (entered, current) => (entered === CUSTOM_PLANE ? current : entered),
};

/** A file's name, "camera", or "camera:" and a part of its name. */
const IMAGE_FILE: Control = {
  ...TEXT,
  toDisplay(value) {
    const image = value as ImageSource;
    if (isCamera(image)) return image.camera === true ? "camera" : `camera: ${image.camera}`;
    return isText(image) ? "" : image;
  },
  fromDisplay: (entered) => parseTyped({ type: "image" }, String(entered)),
};

/** The field has one line, so a line break is shown and typed as \n. */
const IMAGE_TEXT: Control = {
  ...TEXT,
  suffix: "text",
  toDisplay: (value) => (value as Partial<TextImage>).text?.replaceAll("\n", "\\n") ?? "",
  fromDisplay: (entered, current) =>
    entered && {
      ...(isText(current as ImageSource) && (current as TextImage)),
      text: String(entered).replaceAll("\\n", "\n"),
    },
};

function coordinate(axis: 0 | 1, suffix: string): Control {
  return {
    ...TEXT,
    suffix,
    toDisplay: (value) => String((value as ExactPoint)[axis]),
    // A complex number that is typed or pasted into either field sets the whole point.
    fromDisplay: (entered, current) =>
      /[ij]/i.test(String(entered)) ? entered : (current as ExactPoint).with(axis, String(entered)),
  };
}

function zoomText(zoom: Exact): string {
  const exponent = Math.floor(log10(zoom));
  return exponent < 6
    ? String(Number(Number(zoom).toPrecision(6)))
    : `${Number(Number(timesPowerOfTen(zoom, -exponent)).toPrecision(5))}e${exponent}`;
}

/** The inputs for a kind of value. The second argument names a point's two coordinates. */
export function controlsFor(kind: Kind, [first, second]: readonly [string, string] = ["re", "im"]): Control[] {
  switch (kind.type) {
    case "boolean":
      return [plain()];
    case "choice":
      return [plain(listOf(kind.options))];
    case "number":
      return [kind.slider ? plain({ min: kind.slider[0], max: kind.slider[1] }) : TEXT];
    case "iterations":
      return [TEXT];
    case "formula":
      return [EXPRESSION];
    case "plane":
      return [EXPRESSION, PLANE_MENU];
    case "image":
      return [IMAGE_FILE, IMAGE_TEXT];
    case "zoom":
      return [{ ...TEXT, toDisplay: (value) => zoomText(value as Exact) }];
    case "point":
    case "center":
      return [coordinate(0, first), coordinate(1, second)];
    case "color":
      return [{ ...plain(), toDisplay: (value) => hexOfOklab(oklabOf(value as string)) }];
    case "palette":
      return [
        {
          options: listOf([...Object.keys(NAMED_PALETTES), CUSTOM_PALETTE]),
          toDisplay: (value) => (typeof value === "string" ? value : CUSTOM_PALETTE),
          fromDisplay: (entered) => (entered === CUSTOM_PALETTE ? undefined : entered),
        },
      ];
  }
}
