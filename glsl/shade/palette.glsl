#include "lanes/color.glsl"

uniform sampler2D palette;
uniform float paletteOffset;
uniform float paletteScale;
// 1/iterations for the ramp colouring, otherwise 0.
uniform float rampSlope;

// Turns of the palette for an escape count. Counts climb ever faster toward the set, and with depth: the square root
// keeps the colours about as dense everywhere, and depends on nothing that moves.
lanes turnsOf(lanes escape) {
  return choose(mask(rampSlope > 0.0), escape * rampSlope, (sqrt(max(escape + 2.0, 0.0)) - 2.0) * 0.11);
}

lanes shifted(lanes turns) { return turns * paletteScale + paletteOffset; }

vec3 paletteEntry(float index) { return texelFetch(palette, ivec2(index, 0), 0).rgb; }

// sRGB values. A position of exactly 1 is the palette's end, not its start again.
Color paletteColor(lanes position) {
  lanes along = choose(below(abs(position - 0.5), lanes(0.500001)), position, fract(position));
  lanes index = along * (PALETTE_ENTRIES - 1.0) + 0.5;
#if LANES == 4
  mat3x4 parts = transpose(mat4x3(paletteEntry(index.x), paletteEntry(index.y), paletteEntry(index.z), paletteEntry(index.w)));
#else
  vec3 parts = paletteEntry(index);
#endif
  return Color(parts[0], parts[1], parts[2]);
}
