// The options that several commands share, and their parsers.
import { existsSync } from "node:fs";
import { extname, resolve } from "node:path";
import { type Command, Option } from "commander";
import { Failure } from "../base/failure.ts";
import { keysOf } from "../base/lists.ts";
import { alternatives, quote } from "../base/wording.ts";
import { DEFAULT_QUALITY } from "../export/plan/codecs.ts";
import type { Size } from "../math/geometry.ts";
import { TRANSPARENT_PARTS, type TransparentPart } from "../passes/cutout.ts";
import { DEFAULT_SAMPLES, MAX_SAMPLES } from "../passes/iterate/sample-pattern.ts";
import type { Scene } from "../scene/parameters.ts";
import { resolvePath } from "../timeline/format/assets.ts";
import { parseAssignment } from "../timeline/format/parse-value.ts";
import { withTrapPaths } from "../timeline/format/trap-paths.ts";
import { parseTime } from "../timeline/model/time.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { parseSides, SIZE_FORMS } from "../values/sizes.ts";
import { ENGINES, type Engine } from "./browser/flags.ts";

/** Runs an option's parser, and puts the option's flag before the message of any `Failure`. */
function withFlagInErrors<T>(flag: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof Failure ? new Failure(`${flag}: ${error.message}`) : error;
  }
}

/** Returns the parser for an option that takes a number in a range. */
export function numberOption(flag: string, min: number, max: number, { whole = false } = {}): (text: string) => number {
  return (text) => {
    // Broadcast frame rates are written as fractions, such as 30000/1001.
    const [, numerator, denominator = "1"] = /^\s*([^/\s]+)(?:\/([^/\s]+))?\s*$/.exec(text) ?? [];
    const value = Number(numerator) / Number(denominator);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    throw new Failure(`${flag} must be a ${whole ? "whole " : ""}number from ${min} to ${max}, not ${quote(text)}.`);
  };
}

/**
 * Parses an option's time into seconds. Beats need the timeline's tempo, so this is called after the timeline is read.
 */
export function timeOption(
  flag: string,
  text: string,
  { bpm, beatOffset }: Pick<Timeline, "bpm" | "beatOffset">,
): number {
  return withFlagInErrors(flag, () => parseTime(text, bpm, beatOffset));
}

function parseSize(text: string): Size {
  const sides = parseSides(text);
  if (!sides) throw new Failure(`--size must be ${SIZE_FORMS}, not ${quote(text)}.`);
  return { width: sides[0], height: sides[1] };
}

/**
 * The output's extension, without its dot. Throws a `Failure` that ends with `remedy` if the extension is not among
 * `formats`.
 */
export function extensionOf<Format extends string>(output: string, formats: readonly Format[], remedy = ""): Format {
  const format = formats.find((name) => `.${name}` === extname(output).toLowerCase());
  if (format) return format;
  throw new Failure(
    `Cannot write ${output}: its name must end in ${alternatives(formats.map((name) => `.${name}`))}.${remedy}`,
  );
}

/** A file on the command line is looked for in the working folder, and failing that beside the timeline. */
const fromWorkingFolder = (path: string): string => resolvePath("", existsSync(path) ? resolve(path) : path);

export function setOption(): Option {
  return new Option("--set <name=value>", "hold a parameter, over its track and driver; may be repeated").argParser(
    (text, held: Partial<Scene> | undefined) => ({
      ...held,
      ...withTrapPaths(
        withFlagInErrors("--set", () => parseAssignment(text)),
        fromWorkingFolder,
      ),
    }),
  );
}

export function sizeOption(): Option {
  return new Option(
    "--size <WxH>",
    "size in pixels, or a name such as 1080p or 4k (default: the timeline's)",
  ).argParser(parseSize);
}

export function engineOption(): Option {
  return new Option("--engine <name>", "what draws; auto is the fastest available").choices(ENGINES).default("auto");
}

/** What `--samples` and `--quality` are when they are not given. `imageQuality` is for JPEG and WebP. */
export const QUALITY_PRESETS = {
  draft: { samples: 1, quality: 55, imageQuality: 80 },
  good: { samples: DEFAULT_SAMPLES, quality: DEFAULT_QUALITY, imageQuality: 92 },
  final: { samples: 16, quality: 88, imageQuality: 98 },
};

export interface PictureOptions {
  readonly output: string;
  readonly size?: Size;
  readonly samples?: number;
  readonly adaptive: boolean;
  readonly preset: keyof typeof QUALITY_PRESETS;
  readonly set?: Partial<Scene>;
  readonly engine: Engine;
  readonly transparent?: TransparentPart;
  readonly metadata: boolean;
}

/** Adds the options that `render` and `still` share. */
export function addPictureOptions(command: Command): Command {
  return command
    .addOption(sizeOption())
    .option(
      "--samples <n>",
      "samples per pixel; 1 is the pixel's centre (default: the preset's)",
      numberOption("--samples", 1, MAX_SAMPLES, { whole: true }),
    )
    .addOption(
      new Option("--preset <name>", "samples and quality together").choices(keysOf(QUALITY_PRESETS)).default("good"),
    )
    .option("--no-adaptive", "give every pixel all the samples, and not only those that need them")
    .addOption(
      new Option("--transparent <part>", "make a part transparent, in PNG, WebP, VP9, ProRes or HAP").choices(
        TRANSPARENT_PARTS,
      ),
    )
    .option("--no-metadata", "do not embed the timeline in the file")
    .addOption(setOption())
    .addOption(engineOption());
}
