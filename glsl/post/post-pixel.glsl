// The declarations that an effect's function can use. Its own uniforms come from its descriptor: see
// src/features/effects/effect.ts.
#include "color/srgb.glsl"
#include "output/pixel.glsl"

struct PostPixel {
  // The colour so far, in linear light. An effect changes this.
  vec3 light;
  // Light that is added just before tone mapping, so that no later effect of that stage dims it.
  vec3 glare;
  // The pixel's centre in the whole picture, with y down: in pixels, and from 0 to 1.
  vec2 position;
  vec2 uv;
};

// The whole picture's size in pixels.
uniform vec2 size;

// The shot before any effect, in linear light. It may hold only a tile of the picture, so sample it at `frameUv`. An effect
// that samples it must declare its `reach`.
uniform sampler2D frame;
// The top left corner of `frame` in the picture, and its size.
uniform vec2 corner;
uniform vec2 frameSize;

vec2 frameUv(vec2 pictureUv) { return (pictureUv * size - corner) / frameSize; }

// A wide blur of the whole picture's bright parts. An effect that samples it must declare `glow`.
uniform sampler2D glow;

// The BT.709 weights of red, green and blue in luminance.
const vec3 LUMINANCE = vec3(0.2126, 0.7152, 0.0722);
