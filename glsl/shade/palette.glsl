uniform sampler2D palette;
uniform float paletteOffset;
uniform float paletteScale;
// 1/iterations for the ramp colouring, otherwise 0.
uniform float rampSlope;

// Turns of the palette for an escape count. Counts climb ever faster toward the set, and with depth: the square root
// keeps the colours about as dense everywhere, and depends on nothing that moves.
float turnsOf(float escape) { return mix((sqrt(max(escape + 2.0, 0.0)) - 2.0) * 0.11, escape * rampSlope, rampSlope > 0.0); }

float shifted(float turns) { return turns * paletteScale + paletteOffset; }

// sRGB values. A position of exactly 1 is the palette's end, not its start again.
vec3 paletteColor(float position) {
  float along = mix(fract(position), position, abs(position - 0.5) < 0.500001);
  // Ten bits, as four times the 8-bit value, so that 8-bit colours are exact.
  return texelFetch(palette, ivec2(along * (PALETTE_ENTRIES - 1.0) + 0.5, 0), 0).rgb * (1023.0 / 1020.0);
}
