// The rest of an orbit depends only on its current z, and a Julia set's field is a table of those outcomes. Once a
// pixel's footprint has grown to cover several texels of a small map of the whole set, the rest of its orbit is looked
// up in the map. That moves the sample by a small part of a pixel, and saves the long, chaotic ends of orbits. See
// src/gpu/iterate/julia-map.ts.
#include "iterate/accumulate.glsl"
#include "lanes/field-sample.glsl"

#ifdef JULIA_MAP
// The map is a field with four channels in each texel. It reaches `mapRadius` from 0 on every side, and its y goes up
// the imaginary axis.
uniform sampler2D juliaMap[MAP_ATTACHMENTS];
uniform float mapRadius;
uniform float mapTexelSize;
// The |z′|² from which a pixel's footprint is wide enough for a lookup.
uniform float mapTangentNorm;

mask canLookUp(Orbit orbit) {
  return both(below(lanes(mapTangentNorm), norm(orbit.dx)), below(largerPart(orbit.z), lanes(mapRadius)));
}

#define MAP_TEXEL(channel, x, y) texelFetch(juliaMap[(channel) / 4], ivec2(x, y), 0)[(channel) % 4]
#if LANES == 4
#define MAP_CHANNEL(channel) vec4(MAP_TEXEL(channel, x[0], y[0]), MAP_TEXEL(channel, x[1], y[1]), MAP_TEXEL(channel, x[2], y[2]), MAP_TEXEL(channel, x[3], y[3]))
#else
#define MAP_CHANNEL(channel) MAP_TEXEL(channel, x, y)
#endif

#define READ_MAP_CHANNEL(name, channel) rest.name = MAP_CHANNEL(channel);
#define TAKE_MAPPED_CHANNEL(name, channel) point.name = choose(isMapped, rest.name, point.name);

// In the lanes where `isMapped`, replaces `point` by the sample of an orbit that has taken `steps` steps, and goes on
// from there as the map says.
void lookUp(inout FieldSample point, mask isMapped, Orbit orbit, lanes steps, float limit, lanes log2PerPixel) {
  // The factor 0.9999 keeps rounding from reaching past the map's far edge.
  float texelsPerUnit = 0.9999 / mapTexelSize;
  lanes x = choose(isMapped, (orbit.z.re + mapRadius) * texelsPerUnit, lanes(0.0));
  lanes y = choose(isMapped, (orbit.z.im + mapRadius) * texelsPerUnit, lanes(0.0));
  lanes restCount = MAP_CHANNEL(0);
  // A smooth count is up to 1 more than the step of the escape.
  point.count = choose(isMapped, pick(steps + restCount, lanes(limit + 1.0), steps + restCount, lanes(INSIDE)), point.count);
#ifdef DISTANCE
  // The chain rule scales the map's distance by 1/|z′|. A tangent that has overflowed gives a distance of 0, and no
  // outward direction.
  mask isFinite = within(norm(orbit.dx), 1e37);
  lanes shrink = choose(isFinite, 1.0 / sqrt(norm(orbit.dx)), lanes(0.0));
  point.setDistance = choose(isMapped, MAP_CHANNEL(DISTANCE) * mapTexelSize * shrink * exp2(-log2PerPixel), point.setDistance);
#endif
#ifdef OUTWARD
  Complex turn = choose(isFinite, Complex(orbit.dx.re * shrink, -orbit.dx.im * shrink), splat(vec2(0.0)));
  point.outward = choose(isMapped, multiply(turn, Complex(MAP_CHANNEL(OUTWARD), MAP_CHANNEL(OUTWARD + 1))), point.outward);
#endif
  FieldSample rest = point;
  FOR_EACH_STATISTIC_CHANNEL(READ_MAP_CHANNEL)
  lanes restSteps = clamp(restCount - 1.0, 0.0, limit);
  LOOK_UP_STATISTICS(rest, orbit, steps, restSteps)
  FOR_EACH_STATISTIC_CHANNEL(TAKE_MAPPED_CHANNEL)
}
#else
mask canLookUp(Orbit orbit) { return mask(false); }
#endif
