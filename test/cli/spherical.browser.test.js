import { readFileSync, writeFileSync } from "node:fs";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { planClip } from "../../src/export/plan/clip.ts";
import { isPanorama } from "../../src/export/spherical/panorama.ts";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { decodeRgb, FFMPEG, probe } from "../support/ffmpeg.js";
import { keys, timelineOf } from "../support/timelines.js";

const { path, succeed, timeline } = workspace({ browser: inSharedBrowser, env: { ESCAPEMENT_FFMPEG: FFMPEG } });
const PANORAMA = timeline("panorama.json", {
  fps: 4,
  size: [64, 32],
  scene: { projection: "equirectangular", iterations: 20 },
});
const EQUIRECTANGULAR = [{ side_data_type: "Spherical Mapping", projection: "equirectangular" }];

/** What ffprobe finds in an MP4 once the box with this type, or this UUID, has been given another. */
function sideDataWithout(file, name) {
  const bytes = readFileSync(file);
  bytes.write("skip", bytes.indexOf(name, 0, "latin1"));
  writeFileSync(`${file}.mp4`, bytes);
  return probe(`${file}.mp4`).stream.side_data_list;
}

test.concurrent.for([
  ["h264", "mp4"],
  ["vp9", "webm"],
  ["prores", "mov"],
  ["prores", "mkv"],
])("a panorama in %s, in a .%s of two segments, is marked as 360° video", async ([codec, format], { expect }) => {
  const file = path(`${codec}.${format}`);
  await succeed("render", PANORAMA, "-o", file, "--codec", codec, "--segment-frames", "2");
  const { stream } = probe(file);
  expect(stream).toMatchObject({ nb_read_frames: "4", side_data_list: EQUIRECTANGULAR });
  expect(readFileSync(file, "latin1")).not.toContain("360 video");
  if (format !== "mp4" && format !== "mov") return;
  expect(sideDataWithout(file, "sv3d")).toMatchObject(EQUIRECTANGULAR);
  expect(sideDataWithout(file, "\xff\xcc\x82\x63")).toMatchObject(EQUIRECTANGULAR);
});

test.concurrent.for([
  ["png", "iTXtXML:com.adobe.xmp\0\0\0\0\0<x:xmpmeta"],
  ["jpg", "http://ns.adobe.com/xap/1.0/\0<x:xmpmeta"],
  // The VP8X chunk has the flags for a colour profile, which is the browser's, and for XMP.
  ["webp", "VP8X\n\0\0\0\x24"],
])("a panorama in a .%s has Photo Sphere XMP, even with no timeline in it", async ([format, marker], { expect }) => {
  const file = path(`still.${format}`);
  await succeed("still", PANORAMA, "-o", file, "--no-metadata");
  const text = readFileSync(file, "latin1");
  expect(text).toContain(marker);
  expect(text).toMatch(/<GPano:ProjectionType>equirectangular<.*<GPano:FullPanoWidthPixels>64</);
  expect(decodeRgb(file, 64, 32)).toHaveLength(1);
});

test("a clip is a panorama only if all of its frames are, and one that is partly so gets a warning", () => {
  const mixed = timelineOf({ duration: 2, tracks: { projection: keys([0, "equirectangular"], [1, "flat"]) } });
  const planned = (from, to) => {
    const warnings = [];
    const request = { format: "mp4", size: { width: 64, height: 32 }, fps: 10, samples: 1, quality: 50, from, to };
    return [isPanorama(planClip(mixed, request, (text) => warnings.push(text))), ...warnings];
  };
  expect([planned(0, 1), planned(1, 2)]).toEqual([[true], [false]]);
  expect(planned(0, 2)).toEqual([false, expect.stringContaining("not marked as 360°")]);
});

test("--transparent background leaves the whole globe opaque, its night side too, and nothing else", async () => {
  const globe = ["--set", "projection=sphere", "--set", "background=red"];
  await succeed("still", PANORAMA, "-o", "globe.png", ...globe, "--transparent", "background");
  const { data } = decode(readFileSync(path("globe.png")));
  const alphaAt = (x, y) => data[4 * (64 * y + x) + 3];
  expect([alphaAt(2, 2), alphaAt(32, 16), alphaAt(41, 25)]).toEqual([0, 255, 255]);
});
