// Tells which clips are 360° panoramas, and has the XMP by which viewers know such a picture.
import { pngChunk } from "../../base/png-chunks.ts";
import type { Size } from "../../math/geometry.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { allScopes } from "../../timeline/evaluate/scopes.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { wrapsAround } from "../../values/projection.ts";

interface Frames {
  readonly timeline: Timeline;
  readonly from: number;
  readonly fps: number;
  readonly frames: number;
}

/** The most frames that are looked at. */
const MAX_PROBES = 256;

/** Whether all of a clip's frames are equirectangular, or some, or none. */
export function panoramicFrames({ timeline, from, fps, frames }: Frames): "all" | "some" | "none" {
  const mentions = allScopes(timeline).some(
    ({ scene, tracks }) => scene.projection === "equirectangular" || tracks.projection,
  );
  if (!mentions) return "none";
  const count = Math.min(frames, MAX_PROBES);
  const probes = Array.from({ length: count }, (_, probe) => {
    const frame = Math.round(((frames - 1) * probe) / Math.max(count - 1, 1));
    return wrapsAround(sceneAt(timeline, from + frame / fps));
  });
  return probes.every(Boolean) ? "all" : probes.some(Boolean) ? "some" : "none";
}

/** Whether a clip is marked as a panorama. A file has one projection from start to end. */
export const isPanorama = (clip: Frames): boolean => panoramicFrames(clip) === "all";

/** The Photo Sphere (GPano) XMP packet for each picture of a clip, if that is a panorama. */
export function panoramaXmp(clip: Frames & { readonly size: Size }): string | undefined {
  if (!isPanorama(clip)) return undefined;
  const { width, height } = clip.size;
  const properties = {
    ProjectionType: "equirectangular",
    UsePanoramaViewer: "True",
    FullPanoWidthPixels: width,
    FullPanoHeightPixels: height,
    CroppedAreaImageWidthPixels: width,
    CroppedAreaImageHeightPixels: height,
    CroppedAreaLeftPixels: 0,
    CroppedAreaTopPixels: 0,
  };
  return [
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
    '<rdf:Description rdf:about="" xmlns:GPano="http://ns.google.com/photos/1.0/panorama/">',
    ...Object.entries(properties).map(([name, value]) => `<GPano:${name}>${value}</GPano:${name}>`),
    "</rdf:Description></rdf:RDF></x:xmpmeta>",
  ].join("");
}

/** The keyword is followed by the fields of iTXt: not compressed, and with no language and no translated keyword. */
export const xmpPngChunk = (xmp: string): Uint8Array<ArrayBuffer> =>
  pngChunk("iTXt", new TextEncoder().encode(`XML:com.adobe.xmp\0\0\0\0\0${xmp}`));
