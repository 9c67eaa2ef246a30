import { polar } from "../../math/complex.ts";
import { turnToPlane } from "../../values/camera.ts";
import { number } from "../../values/kinds.ts";
import { AMOUNT, DEGREES, parameter } from "../../values/parameter.ts";
import { defineColoring } from "./coloring.ts";

const RADIANS_PER_DEGREE = Math.PI / 180;

export const light = defineColoring({
  name: "light",
  parameters: {
    light: parameter("Light", AMOUNT, 0, "Lights the picture as a relief, with the set as its ridge."),
    lightAngle: parameter(
      "Light",
      DEGREES,
      135,
      "Where on the screen the light comes from, in degrees anticlockwise from the right.",
    ),
    lightHeight: parameter("Light", number(0, 90, [0, 90]), 40, "Degrees by which the light stands over the picture."),
    relief: parameter("Light", number(0.1, 1e6, [5, 400]), 80, "The width of the slopes, in pixels at 1080p."),
    shine: parameter("Light", AMOUNT, 0.5, "The strength of the highlights."),
  },
  needs: "outward",
  glsl: { exterior: "shadeLight" },
  uniforms({ light, lightAngle, lightHeight, relief, shine }, { camera, pixelScale }) {
    const elevation = lightHeight * RADIANS_PER_DEGREE;
    const [right, up] = polar(Math.cos(elevation), (lightAngle % 360) * RADIANS_PER_DEGREE);
    // The slopes are in the plane, and the light stands still on the screen however the camera turns.
    const [x, y] = turnToPlane(camera, [right, -up]);
    const z = Math.sin(elevation);
    const length = Math.hypot(x, y, z + 1);
    return {
      light,
      shine,
      reliefPixels: relief * pixelScale,
      toLight: [x, y, z],
      halfway: [x / length, y / length, (z + 1) / length],
    };
  },
});
