// The deferred pass that resamples a frame from two shaded zoom images, in linear light. The inner image fades in over
// the outer image.
#include "color/srgb.glsl"
#include "output/pixel.glsl"
#ifdef PHASES
#include "shade/phase-filter.glsl"
#endif

// For each zoom image: its texture, the texture coordinates of the frame's first pixel, their change for a pixel to the
// right and a pixel down, and the distance between taps in the frame's pixels.
uniform sampler2D outerLight;
uniform vec2 outerOrigin;
uniform vec4 outerAxes;
uniform float outerSpacing;
uniform sampler2D innerLight;
uniform vec2 innerOrigin;
uniform vec4 innerAxes;
uniform float innerSpacing;
uniform float innerWeight;
// How fast the inner image's weight rises from its edges, for each unit of texture coordinates.
uniform vec2 featherSlope;

// The mean of TAPS×TAPS bilinear taps around `at`. `between` holds the moves from one tap to the next, across and down.
vec3 filtered(sampler2D image, vec2 at, vec4 between) {
  vec2 first = at - 0.5 * float(TAPS - 1) * (between.xy + between.zw);
  vec3 sum = vec3(0.0);
  for (int tap = 0; tap < TAPS * TAPS; tap++)
    sum += textureLod(image, first + float(tap % TAPS) * between.xy + float(tap / TAPS) * between.zw, 0.0).rgb;
  return sum / float(TAPS * TAPS);
}

#define HAS_LIGHT
vec3 lightAt(Pixel pixel) {
  vec2 position = vec2(positionOf(pixel));
  vec2 onOuter = outerOrigin + position.x * outerAxes.xy + position.y * outerAxes.zw;
  vec2 onInner = innerOrigin + position.x * innerAxes.xy + position.y * innerAxes.zw;
  vec2 inside = smoothstep(0.0, 1.0, (0.5 - abs(onInner - 0.5)) * featherSlope);
  // Only a view that is moved by hand can leave its zoom image. Beyond the image it shows black, in place of smeared
  // edge texels.
  vec2 beyond = abs(onOuter - 0.5);
#ifdef PHASES
  vec3 coarse = filteredPhases(onOuter);
#else
  vec3 coarse = filtered(outerLight, onOuter, outerAxes * outerSpacing);
#endif
  coarse *= step(max(beyond.x, beyond.y), 0.51);
  vec3 fine = filtered(innerLight, onInner, innerAxes * innerSpacing);
  return mix(coarse, fine, innerWeight * inside.x * inside.y);
}

vec3 colorAt(Pixel pixel) { return encodeSrgb(lightAt(pixel)); }
