// The schema of the layers of a timeline or a shot.
import * as z from "zod/mini";
import { BLEND_MODES, LAYER_PARAMETERS, MASKS, OPACITY } from "../../scene/layers.ts";
import { motionFields, sceneSchema, text, valueFields } from "./motion-schema.ts";
import { editorHints, expecting, fields, optional } from "./schema-parts.ts";
import { booleanSchema, choiceSchema } from "./value-schemas.ts";

const layer = fields("a field of a layer", 'a layer, { "blend": …, "scene": … }', {
  name: optional(text, "Shown in the studio."),
  blend: optional(choiceSchema(BLEND_MODES), "How it is mixed with the picture below, as in CSS.", "normal"),
  ...valueFields({ opacity: OPACITY }),
  mask: optional(choiceSchema(MASKS), "Shows it only inside or outside the set below, or where that picture is light."),
  hidden: optional(booleanSchema, "Hides it, as an opacity of 0 does.", false),
  scene: optional(sceneSchema, "Parameters that hold still. The others are those of the picture below."),
  ...motionFields("layer", LAYER_PARAMETERS),
});
editorHints.add(layer, { id: "layer" });

export const layers = optional(
  z.array(layer, expecting("a list of layers")),
  "Further pictures over this one, from the bottom up.",
);

export type LayerJson = z.output<typeof layer>;
