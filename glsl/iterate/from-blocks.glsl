// Finishes the orbits of a deep view in plain floats, and writes the field. Each pixel starts from where the orbit of
// its block of pixels ended. A pixel that floats cannot finish gets the count UNSOLVED. See
// src/gpu/zoom-cache/block-pass.ts.
#include "iterate/store-field.glsl"
#include "iterate/plain-orbit.glsl"

// The state of each block's orbit, as glsl/deep/store-block.glsl writes it.
uniform sampler2D blocks[BLOCK_ATTACHMENTS];
// The move in the plane, in pixels, for a pixel to the right and a pixel down.
uniform vec4 pixelAxes;
// The most steps that a pixel may take in this draw.
uniform float maxFloatSteps;

// An accumulator's value at an offset from the middle of its block.
lanes accumulatorAt(vec4 stored, Complex offset) { return stored.z + multiply(splat(stored.xy), offset).im; }

#define LOAD_BLOCK_ACCUMULATOR(name, slopeRe, slopeIm, index) plain.orbit.name = accumulatorAt(texelFetch(blocks[index], ivec2(block), 0), offset);

void main() {
  lanes x = laneX();
  lanes y = laneY();
  vec2 block = floor(vec2(firstOf(x), firstOf(y)) * (1.0 / BLOCK_SIDE));
  vec4 zAndTangent = texelFetch(blocks[0], ivec2(block), 0);
  vec4 bendAndCount = texelFetch(blocks[1], ivec2(block), 0);
  lanes right = x - (block.x + 0.5) * BLOCK_SIDE;
  lanes down = y - (block.y + 0.5) * BLOCK_SIDE;
  Complex offset = Complex(right * pixelAxes.x + down * pixelAxes.z, right * pixelAxes.y + down * pixelAxes.w);

  Placement placement = place(x, y);
  PlainOrbit plain = beginPlainOrbit(placement);
  // Extrapolates from the block's middle to this pixel by a Taylor series of second order.
  Complex linear = multiply(splat(zAndTangent.zw), offset);
  Complex bend = multiply(splat(bendAndCount.xy), offset);
  plain.orbit.z = add(splat(zAndTangent.xy), add(linear, scale(multiply(linear, bend), lanes(0.5))));
#ifdef TANGENT
  plain.orbit.dx = add(splat(zAndTangent.zw), multiply(splat(zAndTangent.zw), bend));
#endif
  FOR_EACH_BLOCK_ACCUMULATOR(LOAD_BLOCK_ACCUMULATOR)
  float first = bendAndCount.z;
  plain.count = lanes(first);
#ifdef TURNS
  plain.orbit.turn = lanes(int(clamp(first, 0.0, lastCount)) % TURNS);
#endif

  float last = min(first + maxFloatSteps, lastCount);
  runPlainOrbit(plain, first, last);

  FieldSample point = finishPlainOrbit(plain, placement);
  mask ranOut = both(below(lanes(last - 0.5), plain.count), below(plain.count, lanes(lastCount)));
  point.count = choose(either(ranOut, mask(first < 0.0)), lanes(UNSOLVED), point.count);
  storeField(point);
}
