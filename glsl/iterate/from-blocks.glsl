// Finishes the orbits of a deep view in plain floats, each from where its block's orbit ended, and writes the field.
// A pixel that floats cannot finish gets the count UNSOLVED. See src/gpu/zoom-cache/block-pass.ts.
#include "iterate/store-field.glsl"
#include "iterate/trace.glsl"

// As glsl/deep/store-block.glsl writes them.
uniform sampler2D blocks[BLOCK_ATTACHMENTS];
// The move in the plane, in pixels, for a pixel to the right and a pixel down.
uniform vec4 pixelAxes;
uniform float maxFloatSteps;

// An accumulator's value at an offset from the middle of its block.
lanes accumulatorAt(vec4 stored, Complex offset) { return stored.z + multiply(splat(stored.xy), offset).im; }

#define LOAD_BLOCK_ACCUMULATOR(name, slopeRe, slopeIm, index) trace.orbit.name = accumulatorAt(texelFetch(blocks[index], ivec2(block), 0), offset);

void main() {
  lanes x = laneX();
  lanes y = laneY();
  vec2 block = floor(vec2(firstOf(x), firstOf(y)) * (1.0 / BLOCK_SIDE));
  vec4 ends = texelFetch(blocks[0], ivec2(block), 0);
  vec4 rest = texelFetch(blocks[1], ivec2(block), 0);
  lanes right = x - (block.x + 0.5) * BLOCK_SIDE;
  lanes down = y - (block.y + 0.5) * BLOCK_SIDE;
  Complex offset = Complex(right * pixelAxes.x + down * pixelAxes.z, right * pixelAxes.y + down * pixelAxes.w);

  Placement placement = place(x, y);
  Trace trace = beginTrace(placement);
  Complex linear = multiply(splat(ends.zw), offset);
  Complex bend = multiply(splat(rest.xy), offset);
  trace.orbit.z = add(splat(ends.xy), add(linear, scale(multiply(linear, bend), lanes(0.5))));
#ifdef TANGENT
  trace.orbit.dx = add(splat(ends.zw), multiply(splat(ends.zw), bend));
#endif
  FOR_EACH_BLOCK_ACCUMULATOR(LOAD_BLOCK_ACCUMULATOR)
  float first = rest.z;
  trace.count = lanes(first);

  float last = min(first + maxFloatSteps, lastCount);
  runTrace(trace, first, last);

  FieldSample point = endTrace(trace, placement);
  mask ranOut = both(below(lanes(last - 0.5), trace.count), below(trace.count, lanes(lastCount)));
  point.count = choose(either(ranOut, mask(first < 0.0)), lanes(UNSOLVED), point.count);
  storeField(point);
}
