import { PARAMETERS, type Scene } from "../../scene/parameters.ts";
import { FOOTAGE_PARAMETERS, type FootageValues } from "../../scene/shot-parameters.ts";
import { DEFAULT_TITLE, TITLE_PARAMETER_NAMES, TITLE_PARAMETERS, type TitleValues } from "../../scene/title.ts";
import { MAX_SECONDS } from "../model/time.ts";
import {
  type Footage,
  mapScopes,
  type Scope,
  type Shot,
  type Title,
  type Transition,
  withoutAnimation,
} from "../model/timeline.ts";
import { resolvePath } from "./assets.ts";
import { type MotionReader, SAME_TIME } from "./motion-reader.ts";
import { withLayersRead } from "./read-layers.ts";
import { type ShotJson, TITLE_DEFAULTS, type TitleJson, TRANSITION_DEFAULTS } from "./shot-schema.ts";

const ENDLESS = { duration: MAX_SECONDS, loop: false };

/** Reads a scope's titles. `within` is the path of the file that contains them. */
export function readTitles(json: readonly TitleJson[], outer: MotionReader, within: string): Title[] {
  return json.map((title, index) => {
    const reader = outer.nested("titles", index);
    const { text, image, font, weight, align } = { ...TITLE_DEFAULTS, ...title };
    if ((text === undefined) === (image === undefined))
      reader.report([], 'A title needs either "text" or "image", and not both.');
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

function readTransition({ transition }: ShotJson, reader: MotionReader): Transition {
  const { type, duration, color } = { ...TRANSITION_DEFAULTS, ...transition };
  return { type, color, duration: type === "cut" ? 0 : reader.seconds(duration, "transition", "duration") };
}

/** Reads a scope's shots, and sorts them by time. `include` returns an included file's scope, or an error message. */
export function readShots(
  json: readonly ShotJson[],
  outer: MotionReader,
  within: string,
  include: (path: string) => Scope | string,
): Shot[] {
  const readFiles = (shot: ShotJson, reader: MotionReader): Pick<Shot, "footage" | "second" | "mix"> => {
    const { from, speed, second, hold } = shot;
    const { playhead, secondPlayhead, mix } = reader.motion<FootageValues>(shot, FOOTAGE_PARAMETERS, ENDLESS).tracks;
    const requireField = (field: "file" | "second", dependents: object): void => {
      const [name] = Object.entries(dependents).find(([, value]) => value !== undefined) ?? [];
      if (name && shot[field] === undefined)
        reader.report([], `"${name}" is for a shot that shows a "${field}". Name one, or remove it.`);
    };
    requireField("file", { from, speed, second, hold, playhead });
    requireField("second", { secondPlayhead, mix });
    const open = (field: "file" | "second"): Footage | undefined => {
      const relativePath = shot[field];
      if (relativePath === undefined) return undefined;
      const file = resolvePath(within, relativePath);
      const scope = include(file);
      if (typeof scope === "string") return void reader.report([field], scope);
      return {
        file,
        scope: hold ? mapScopes(scope, (each) => withoutAnimation(each, hold)) : scope,
        from: 0,
        speed: 1,
      };
    };
    const first = open("file");
    const other = open("second");
    return {
      footage: first && {
        ...first,
        playhead,
        speed: speed ?? 1,
        from: reader.withTempoOf(first.scope).seconds(from ?? 0, "from"),
      },
      second: other && { ...other, playhead: secondPlayhead },
      mix,
    };
  };
  const shots = json.map((shot, index): Shot => {
    const reader = outer.nested("shots", index);
    const unlayered = {
      ...reader.motion<Scene>(shot, PARAMETERS, ENDLESS),
      name: shot.name,
      t: outer.seconds(shot.t, "shots", index, "t"),
      transition: readTransition(shot, reader),
      ...readFiles(shot, reader),
      scene: shot.scene ?? {},
      shots: [],
      titles: readTitles(shot.titles ?? [], reader, within),
    };
    return withLayersRead(unlayered, shot.layers, reader);
  });
  const sorted = shots.map((shot, index) => ({ shot, index })).sort((a, b) => a.shot.t - b.shot.t);
  sorted.forEach(({ shot, index }, rank) => {
    const gap = (sorted[rank + 1]?.shot.t ?? Infinity) - shot.t;
    if (gap < SAME_TIME) outer.report(["shots", index, "t"], `Two shots start at ${shot.t} s. Move or remove one.`);
    else if (shot.transition.duration > gap + SAME_TIME)
      outer.report(
        ["shots", index, "transition"],
        `This transition takes ${shot.transition.duration} s, but the next shot starts after ${gap} s. Shorten it.`,
      );
  });
  return sorted.map(({ shot }) => shot);
}
