// A deferred pass is a shader that defines `vec3 colorAt(Pixel)` in sRGB values, and an output from this folder calls
// that from its `main`. A pass that works in linear light also defines HAS_LIGHT and `vec3 lightAt(Pixel)`.

// A pixel is given as its 2×2 block and its corner of that block, so that a shader which works on a whole block fetches
// the block only once.
struct Pixel {
  ivec2 block;
  ivec2 corner;
};

Pixel pixelAt(ivec2 position) { return Pixel(position >> 1, position & 1); }

ivec2 positionOf(Pixel pixel) { return pixel.block * 2 + pixel.corner; }

// Reads a pixel, clamped to the image, since a block may overhang an image of odd size.
vec4 fetch(sampler2D image, Pixel pixel) {
  return texelFetch(image, min(positionOf(pixel), textureSize(image, 0) - 1), 0);
}
