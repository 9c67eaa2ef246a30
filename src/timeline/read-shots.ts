import { PARAMETERS, type Scene } from "../scene/parameters.ts";
import { DEFAULT_TITLE, TITLE_PARAMETER_NAMES, TITLE_PARAMETERS, type TitleValues } from "../scene/title.ts";
import { resolvePath } from "./assets.ts";
import { type MotionReader, SAME_TIME } from "./motion-reader.ts";
import { TITLE_DEFAULTS, TRANSITION_DEFAULTS, type WrittenShot, type WrittenTitle } from "./shot-schema.ts";
import { MAX_SECONDS } from "./time.ts";
import type { Footage, Layer, Shot, Title, Transition } from "./timeline.ts";

/** `within` is the path of the file that they are written in. */
export function readTitles(written: readonly WrittenTitle[], outer: MotionReader, within: string): Title[] {
  return written.map((title, index) => {
    const reader = outer.inside("titles", index);
    const { text, image, font, weight, align } = { ...TITLE_DEFAULTS, ...title };
    if ((text === undefined) === (image === undefined))
      reader.refuse([], 'A title needs either "text" or "image", and not both.');
    const duration = reader.seconds(title.duration ?? MAX_SECONDS, "duration");
    const given = TITLE_PARAMETER_NAMES.filter((name) => name in title).map((name) => [name, title[name]]);
    return {
      ...reader.motion<TitleValues>(title, TITLE_PARAMETERS, { duration, loop: false }),
      t: outer.seconds(title.t ?? 0, "titles", index, "t"),
      fade: reader.seconds(title.fade ?? 0, "fade"),
      content:
        image === undefined
          ? { align, text: text ?? "", weight, font: font && resolvePath(within, font) }
          : { align, image: resolvePath(within, image) },
      values: { ...DEFAULT_TITLE, ...Object.fromEntries(given) },
    };
  });
}

function readTransition({ transition }: WrittenShot, reader: MotionReader): Transition {
  const { type, duration, color } = { ...TRANSITION_DEFAULTS, ...transition };
  return { type, color, duration: type === "cut" ? 0 : reader.seconds(duration, "transition", "duration") };
}

/** `include` gives a file's layer, or else what is wrong. */
export function readShots(
  written: readonly WrittenShot[],
  outer: MotionReader,
  within: string,
  include: (path: string) => Layer | string,
): Shot[] {
  const readFootage = ({ file, from, speed }: WrittenShot, reader: MotionReader): Footage | undefined => {
    if (file === undefined) {
      if (from !== undefined || speed !== undefined)
        reader.refuse([], '"from" and "speed" are for a shot that shows a "file". Name one, or remove them.');
      return undefined;
    }
    const path = resolvePath(within, file);
    const layer = include(path);
    if (typeof layer === "string") return void reader.refuse(["file"], layer);
    return { file: path, layer, speed: speed ?? 1, from: reader.onClockOf(layer).seconds(from ?? 0, "from") };
  };
  const shots = written.map((shot, index): Shot => {
    const reader = outer.inside("shots", index);
    return {
      ...reader.motion<Scene>(shot, PARAMETERS, { duration: MAX_SECONDS, loop: false }),
      name: shot.name,
      t: outer.seconds(shot.t, "shots", index, "t"),
      transition: readTransition(shot, reader),
      footage: readFootage(shot, reader),
      scene: shot.scene ?? {},
      shots: [],
      titles: readTitles(shot.titles ?? [], reader, within),
    };
  });
  const inOrder = shots.map((shot, index) => ({ shot, index })).sort((a, b) => a.shot.t - b.shot.t);
  inOrder.forEach(({ shot, index }, place) => {
    const gap = (inOrder[place + 1]?.shot.t ?? Infinity) - shot.t;
    if (gap < SAME_TIME) outer.refuse(["shots", index, "t"], `Two shots start at ${shot.t} s. Move or remove one.`);
    else if (shot.transition.duration > gap + SAME_TIME)
      outer.refuse(
        ["shots", index, "transition"],
        `This transition takes ${shot.transition.duration} s, but the next shot starts after ${gap} s. Shorten it.`,
      );
  });
  return inOrder.map(({ shot }) => shot);
}
