uniform float grain;
uniform int grainSeed;

// Noise cells along the picture's shorter side: no more than a 360p picture can show.
const float GRAIN_CELLS = 360.0;

// A hash from −1 to 1, in integers so that every GPU gives the same value.
float grainHash(ivec2 cell) {
  uint bits = uint(cell.x) * 374761393u + uint(cell.y) * 668265263u + uint(grainSeed) * 2246822519u;
  bits = (bits ^ (bits >> 15)) * 2654435761u;
  bits = (bits ^ (bits >> 13)) * 3266489917u;
  return float(int(bits >> 16)) / 32767.5 - 1.0;
}

// Value noise with cells one unit wide.
float grainNoise(vec2 at) {
  ivec2 cell = ivec2(floor(at));
  vec2 along = smoothstep(0.0, 1.0, fract(at));
  float upper = mix(grainHash(cell), grainHash(cell + ivec2(1, 0)), along.x);
  float lower = mix(grainHash(cell + ivec2(0, 1)), grainHash(cell + ivec2(1, 1)), along.x);
  return mix(upper, lower, along.y);
}

// The noise is added to the square root of the light, and is strongest in the mid-tones, as on film.
void applyGrain(inout PostPixel pixel) {
  vec3 root = sqrt(pixel.light);
  float noise = grainNoise(pixel.position * (GRAIN_CELLS / min(size.x, size.y)));
  root += grain * noise * (0.03 + 0.6 * root * (1.0 - root));
  pixel.light = max(root, 0.0) * root;
}
