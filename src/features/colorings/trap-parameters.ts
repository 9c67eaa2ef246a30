import { choice, number } from "../../values/kinds.ts";
import { AMOUNT, DEGREES, parameter, UNBOUNDED } from "../../values/parameter.ts";

export const TRAP_PARAMETERS = {
  trap: parameter(
    "Trap",
    AMOUNT,
    0,
    "Colours each point by how near its orbit comes to a shape, or by where it lands on an image.",
  ),
  trapShape: parameter("Trap", choice("point", "line", "circle", "image"), "point", "The shape of the trap."),
  trapImage: parameter(
    "Trap",
    { type: "image" },
    "",
    'The picture of the shape "image": an image or a video file, { "text": "…" } or { "camera": true }. Without one, a flower.',
  ),
  trapCenter: parameter(
    "Trap",
    { type: "point" },
    [0, 0],
    "The point, a point on the line, or the centre of the circle or the image.",
  ),
  trapRadius: parameter(
    "Trap",
    number(0, UNBOUNDED, [0, 2]),
    0.5,
    "The circle's radius, or half of the image's longer side.",
  ),
  trapAngle: parameter("Trap", DEGREES, 0, "Degrees by which the line or the image is turned from the real axis."),
  trapWidth: parameter(
    "Trap",
    number(1e-9, 100, [0.001, 1]),
    0.25,
    "The distance from the shape within which it glows.",
  ),
  trapFade: parameter(
    "Trap",
    AMOUNT,
    0,
    "Forgets early passes, which at depth are the same for every pixel. Of an image, fades the copies that outgrow the view.",
  ),
  trapTime: parameter(
    "Trap",
    number(-UNBOUNDED, UNBOUNDED),
    0,
    "Seconds into the trap's video. Unless it is keyed, it grows by 1 a second while there is a video.",
  ),
} as const;
