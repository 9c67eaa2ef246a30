import { Player } from "../../player/player.ts";
import { DEFAULT_SCENE, type Scene } from "../../scene/parameters.ts";
import { stillOf } from "../../timeline/model/timeline.ts";
import { element } from "../../ui/dom.ts";

/** What decides the shape of a scene's fractal, but for c and the mode. */
export function formulaValues({ formula, start, bailout, escape: test, p, q, r, a, b }: Scene): Partial<Scene> {
  return { formula, start, bailout, escape: test, p, q, r, a, b };
}

/** A small picture beside the viewport, made when it is first wanted, and then kept: browsers allow only a few contexts. */
export function sideView(label: string, values: Partial<Scene>): () => Player {
  let player: Player | undefined;
  return () => {
    player ??= new Player(element("canvas", { role: "img", ariaLabel: label }), {
      timeline: stillOf({ ...DEFAULT_SCENE, ...values }),
      isDraft: true,
    });
    return player;
  };
}

/** Holds these values, unless it has them already: any hold draws the picture anew. */
export function holdIfChanged(player: Player, values: Partial<Scene>): void {
  const held: Record<string, unknown> = player.held;
  if (Object.entries(values).some(([name, value]) => JSON.stringify(held[name]) !== JSON.stringify(value)))
    player.hold(values);
}
