import type { Size } from "../math/geometry.ts";
import type { DataKind } from "../render/field.ts";
import type { Scene } from "../scene/parameters.ts";
import type { Clip } from "./clip.ts";

/** What the command asks of a headless browser. Plain JSON. */
export type Job =
  | { readonly type: "clip"; readonly clip: Clip; readonly onCpu?: boolean }
  /** Writes 32-bit floats, top row first. */
  | { readonly type: "data"; readonly scene: Scene; readonly size: Size; readonly kind: DataKind }
  | { readonly type: "survey" };

export interface Survey {
  readonly browser: string;
  readonly renderer: string;
  readonly isSoftware: boolean;
  readonly codecs: Readonly<Record<string, boolean>>;
}

export type Outcome =
  | { readonly type: "done"; readonly survey?: Survey | undefined }
  | { readonly type: "no-webgl2" }
  | { readonly type: "failed"; readonly message: string };
