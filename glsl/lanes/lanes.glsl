// A fragment works on LANES points at once, as SIMD lanes: one point, or four, which are a 2×2 block or the samples of
// one pixel. Code that is written with the types `lanes` and `mask` serves both cases.
// An orbit is a chain of dependent multiplications, which leaves a CPU idle between them, and four orbits fill those
// gaps. A GPU fills the gaps with other threads, and is faster with one lane.
// No shader selects by `mix` with a boolean. Some drivers compute that as a weighted sum, so that an infinity or a NaN
// on the side that is not chosen spoils the result.
#if LANES == 4
#define lanes vec4
#define mask bvec4
mask both(mask a, mask b) { return mask(uvec4(a) & uvec4(b)); }
mask either(mask a, mask b) { return mask(uvec4(a) | uvec4(b)); }
mask opposite(mask a) { return not(a); }
mask below(lanes a, lanes b) { return lessThan(a, b); }
lanes choose(mask m, lanes ifTrue, lanes ifFalse) {
  return vec4(m.x ? ifTrue.x : ifFalse.x, m.y ? ifTrue.y : ifFalse.y, m.z ? ifTrue.z : ifFalse.z, m.w ? ifTrue.w : ifFalse.w);
}
bool anyLane(mask a) { return any(a); }
float firstOf(lanes a) { return a.x; }
bool firstOf(mask a) { return a.x; }
float largestOf(lanes a) { return max(max(a.x, a.y), max(a.z, a.w)); }
float meanOf(lanes a) { return 0.25 * ((a.x + a.y) + (a.z + a.w)); }
// `value <= limit`, for a value that is never negative. It compares bits, so that infinity and NaN are past any limit
// even under a compiler that assumes finite numbers.
mask within(lanes value, float limit) { return lessThanEqual(floatBitsToUint(value), uvec4(floatBitsToUint(limit))); }
// The centre of each lane's pixel, in the target's pixels.
lanes laneX() { return floor(gl_FragCoord.x) * 2.0 + vec4(0.5, 1.5, 0.5, 1.5); }
lanes laneY() { return floor(gl_FragCoord.y) * 2.0 + vec4(0.5, 0.5, 1.5, 1.5); }
#else
#define lanes float
#define mask bool
mask both(mask a, mask b) { return a && b; }
mask either(mask a, mask b) { return a || b; }
mask opposite(mask a) { return !a; }
mask below(lanes a, lanes b) { return a < b; }
lanes choose(mask m, lanes ifTrue, lanes ifFalse) { return m ? ifTrue : ifFalse; }
bool anyLane(mask a) { return a; }
float firstOf(lanes a) { return a; }
bool firstOf(mask a) { return a; }
float largestOf(lanes a) { return a; }
float meanOf(lanes a) { return a; }
#ifdef DOUBLES
mask within(lanes value, float limit) { return value <= limit; }
#else
mask within(lanes value, float limit) { return floatBitsToUint(value) <= floatBitsToUint(limit); }
#endif
lanes laneX() { return gl_FragCoord.x; }
lanes laneY() { return gl_FragCoord.y; }
#endif
