// How sharp a picture is, as a number of pixels. Shrinking a perfect picture and enlarging it again loses detail, and
// the effective width is the width at which that loses as much, by SSIM, as the picture has. Aliasing lowers it as blur does.
import { spawnSync } from "node:child_process";
import { FFMPEG } from "../support/ffmpeg.js";

/** The widths that are tried. Between two of them the result is interpolated. */
const WIDTHS = [16, 32, 64, 96, 160, 240, 320, 480, 640, 960, 1280];
/** The top and the bottom are left out: letterbox bars and their titles are sharp at any resolution of the fractal. */
const KEPT_HEIGHT = 0.7;

/** Of the luma of two image files. `degrade` is a list of ffmpeg filters for the first. */
function similarity(image, reference, degrade = []) {
  const prepare = (filters) => ["format=gray", ...filters, `crop=iw:${KEPT_HEIGHT}*ih`].join(",");
  const graph = `[0]${prepare(degrade)}[image];[1]${prepare([])}[reference];[image][reference]ssim`;
  const { stderr } = spawnSync(FFMPEG, ["-i", image, "-i", reference, "-lavfi", graph, "-f", "null", "-"]);
  const score = /SSIM .*All:(\S+)/.exec(stderr)?.[1];
  if (!score) throw new Error(`ffmpeg gave no SSIM: ${stderr}`);
  return Number(score);
}

/** Both files are of `size`. */
export function effectiveWidth(image, reference, size) {
  const own = similarity(image, reference);
  const scores = [];
  for (const width of WIDTHS) {
    const there = `scale=${width}:-1:flags=area`;
    const back = `scale=${size.width}:${size.height}:flags=bicubic`;
    scores.push(similarity(reference, reference, [there, back]));
    if (scores.at(-1) >= own) break;
  }
  const upper = scores.length - 1;
  if (upper === 0 || scores[upper] < own) return WIDTHS[upper];
  const share = (own - scores[upper - 1]) / (scores[upper] - scores[upper - 1]);
  return Math.round(Math.exp((1 - share) * Math.log(WIDTHS[upper - 1]) + share * Math.log(WIDTHS[upper])));
}
