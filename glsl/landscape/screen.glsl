// Where the target's pixels lie on the screen of src/values/landscape.ts.
#include "landscape/camera.glsl"

// The place of the target's top left corner, and the width of a pixel.
uniform vec2 screenCorner;
uniform float screenStep;

// The place of a sample at an offset from this pixel's centre, in pixels.
vec2 screenAt(vec2 offset) { return screenCorner + (gl_FragCoord.xy + offset) * vec2(screenStep, -screenStep); }

// The direction of the ray through a place on the screen.
vec3 rayThrough(vec2 screen) {
  vec2 slope = screen * lensPower;
  return normalize(vec3(slope.x, tilt.x + slope.y * tilt.y, slope.y * tilt.x - tilt.y));
}

// A wipe takes the pixels in this order, from 0 to 1: the sky from the top down, and then the land by its nearness to the set.
float skyOrder(vec2 screen) { return 0.1 * (1.0 - screen.y); }
float landOrder(float relief) { return 0.99 - 0.78 * relief; }
