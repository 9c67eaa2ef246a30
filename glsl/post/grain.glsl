// Noise from −1 to 1 for a cell and a seed, in integers so that every GPU gives the same.
float speck(ivec2 cell, int seed) {
  uint bits = uint(cell.x) * 374761393u + uint(cell.y) * 668265263u + uint(seed) * 2246822519u;
  bits = (bits ^ (bits >> 15)) * 2654435761u;
  bits = (bits ^ (bits >> 13)) * 3266489917u;
  return float(int(bits >> 16)) / 32767.5 - 1.0;
}

// Specks one unit apart, smoothly joined.
float grainAt(vec2 at, int seed) {
  ivec2 cell = ivec2(floor(at));
  vec2 along = smoothstep(0.0, 1.0, fract(at));
  float upper = mix(speck(cell, seed), speck(cell + ivec2(1, 0), seed), along.x);
  return mix(upper, mix(speck(cell + ivec2(0, 1), seed), speck(cell + ivec2(1, 1), seed), along.x), along.y);
}
