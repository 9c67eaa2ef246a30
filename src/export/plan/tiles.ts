import type { Size, Tile } from "../../math/geometry.ts";
import { reachOf } from "../../passes/post.ts";
import type { Scene } from "../../scene/parameters.ts";

const TILE_SIZE = { width: 4096, height: 512 };
/** Pixels of overlap for adaptive sampling, which reads a pixel's neighbours. */
const OVERLAP = 8;

/** The `kept` part of a frame is cut from a larger `drawn` part, so that no seam shows where two tiles meet. */
export interface PaddedTile {
  readonly kept: Tile;
  readonly drawn: Tile;
}

type Range = readonly [from: number, to: number];

function tileOf([left, right]: Range, [top, bottom]: Range): Tile {
  return { corner: [left, top], size: { width: right - left, height: bottom - top } };
}

/** The rows of tiles that cover a frame, from the top down. The padding suits the effects of all the scenes. */
export function tilesOf(size: Size, scenes: readonly Scene[]): PaddedTile[][] {
  const rangesAlong = (side: keyof Size): { kept: Range; drawn: Range }[] => {
    const reach = Math.max(...scenes.map((scene) => reachOf(scene, size[side])));
    const padding = OVERLAP * (1 + Math.ceil(reach / OVERLAP));
    return Array.from({ length: Math.ceil(size[side] / TILE_SIZE[side]) }, (_, index) => {
      const from = index * TILE_SIZE[side];
      const to = Math.min(from + TILE_SIZE[side], size[side]);
      return { kept: [from, to], drawn: [Math.max(from - padding, 0), Math.min(to + padding, size[side])] };
    });
  };
  const columns = rangesAlong("width");
  return rangesAlong("height").map((row) =>
    columns.map((column) => ({ kept: tileOf(column.kept, row.kept), drawn: tileOf(column.drawn, row.drawn) })),
  );
}
