uniform sampler2D palette;
uniform float paletteOffset;
uniform float paletteScale;
// 1/iterations for the ramp colouring, otherwise 0.
uniform float rampSlope;

// Turns of the palette for an escape count. Counts climb ever faster toward the set, and with depth: the square root
// keeps the colours about as dense everywhere, and depends on nothing that moves.
float palettePosition(float escape) {
  float turns = rampSlope > 0.0 ? escape * rampSlope : (sqrt(max(escape + 2.0, 0.0)) - 2.0) * 0.11;
  return turns * paletteScale + paletteOffset;
}

// Linear light. A position of exactly 1 is the palette's end, not its start again.
vec3 paletteColor(float position) {
  float along = abs(position - 0.5) < 0.500001 ? position : fract(position);
  return textureLod(palette, vec2((along * (PALETTE_ENTRIES - 1.0) + 0.5) / PALETTE_ENTRIES, 0.5), 0.0).rgb;
}
