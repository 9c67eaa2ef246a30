// A pixel as its 2×2 block and its corner of that block, so that a shader which does a whole block fetches it once.
// A picture is a shader that defines `vec3 colorAt(Pixel)` in sRGB values; an output calls it from its `main`.
// One that works in linear light defines HAS_LIGHT and `vec3 lightAt(Pixel)` as well.
struct Pixel {
  ivec2 block;
  ivec2 corner;
};

Pixel pixelAt(ivec2 position) { return Pixel(position >> 1, position & 1); }

ivec2 positionOf(Pixel pixel) { return pixel.block * 2 + pixel.corner; }

// A block may overhang a picture of odd size.
vec4 fetch(sampler2D image, Pixel pixel) {
  return texelFetch(image, min(positionOf(pixel), textureSize(image, 0) - 1), 0);
}
