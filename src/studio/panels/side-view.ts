import { Player } from "../../player/player.ts";
import { DEFAULT_SCENE, type Scene } from "../../scene/parameters.ts";
import { stillOf } from "../../timeline/model/timeline.ts";
import { element } from "../../ui/dom.ts";

/** The parameters that decide the shape of a scene's fractal, other than c and the mode. */
export function formulaValues({ formula, start, bailout, escape: test, p, q, r, a, b }: Scene): Partial<Scene> {
  return { formula, start, bailout, escape: test, p, q, r, a, b };
}

/**
 * Returns the getter of a player for a small picture beside the viewport. The player is created at the first call and
 * then kept, since browsers allow only a few WebGL contexts.
 */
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

/** Holds values unless the player holds them already, since every hold makes the player draw anew. */
export function holdIfChanged(player: Player, values: Partial<Scene>): void {
  const held: Record<string, unknown> = player.held;
  if (Object.entries(values).some(([name, value]) => JSON.stringify(held[name]) !== JSON.stringify(value)))
    player.hold(values);
}
