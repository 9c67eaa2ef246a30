#include "lanes/color.glsl"

// One row of PALETTE_ENTRIES colours, in sRGB values.
uniform sampler2D palette;
uniform float paletteOffset;
uniform float paletteScale;
// This is 1/iterations in the ramp colouring, and 0 in the others.
uniform float rampSlope;

// The position in the palette for an escape count, in turns. Counts climb ever faster toward the set, and with depth.
// The square root keeps the colours about equally dense everywhere, and depends on nothing that is animated.
lanes turnsOf(lanes escape) {
  return choose(mask(rampSlope > 0.0), escape * rampSlope, (sqrt(max(escape + 2.0, 0.0)) - 2.0) * 0.11);
}

// Applies the scene's palette scale and offset to a position.
lanes scaledAndOffset(lanes turns) { return turns * paletteScale + paletteOffset; }

#ifdef MAX_TABLE_WIDTH
// This GPU's textures are too narrow for the palette, so src/gpu/gl/table-textures.ts has cut it into several rows.
vec3 paletteEntry(float index) { return texelFetch(palette, ivec2(int(index) % MAX_TABLE_WIDTH, int(index) / MAX_TABLE_WIDTH), 0).rgb; }
#else
vec3 paletteEntry(float index) { return texelFetch(palette, ivec2(index, 0), 0).rgb; }
#endif

// The palette's colour at a position, in sRGB values. The palette repeats, but a position of exactly 1 is its end and
// not its start.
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

// Steps of the golden ratio give neighbouring periods very different colours.
lanes turnsOfPeriod(lanes period) { return fract(period * 0.618034); }

Color periodColor(lanes period) { return paletteColor(turnsOfPeriod(period) + paletteOffset); }
