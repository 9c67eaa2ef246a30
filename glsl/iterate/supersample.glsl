// Iterates and shades four samples of a pixel in one pass, and stores no field. It writes their mean in linear light,
// with one sample's escape count in alpha. With four lanes the samples run side by side, which wastes little, since
// points so close together escape at about the same step.
#include "iterate/shared-orbit.glsl"
#include "shade/mean-light.glsl"
#include "shade/shade.glsl"

// The samples' offsets from the pixel's centre, in pixels.
uniform vec4 sampleX;
uniform vec4 sampleY;

layout(location = 0) out vec4 ownLight;
#ifdef OPPOSITE
// For a point-symmetric picture: the pixel on the other side of the middle. Its field is the same, except that the
// outward direction and the first z are reversed.
layout(location = 1) out vec4 oppositeLight;
#endif

// Adds LANES samples to the outputs. `centerOrbit` is the orbit of the pixel's centre, which began at
// `centerPlacement`.
void addSamples(lanes x, lanes y, PlainOrbit centerOrbit, Placement centerPlacement) {
  const float SHARE = float(LANES) / 4.0;
  Placement placement = place(gl_FragCoord.x + x, gl_FragCoord.y + y);
  PlainOrbit plain = beginPlainOrbit(placement);
#ifdef SHARES_ORBIT
  joinShared(plain, centerOrbit, subtract(placement.offset, centerPlacement.offset));
  runPlainOrbit(plain, max(firstOf(centerOrbit.count), 0.0), lastCount);
#else
  runPlainOrbit(plain, 0.0, lastCount);
#endif
  FieldSample point = finishPlainOrbit(plain, placement);
  // A half float cannot hold INSIDE, so the count is capped at twice the iteration limit.
  float count = min(firstOf(point.count), 2.0 * lastCount);
  ownLight = vec4(ownLight.rgb + SHARE * meanLightOf(shade(withFirstZ(point, placement.point, placement))), count);
#ifdef OPPOSITE
  point.outward = scale(point.outward, lanes(-1.0));
  point = withFirstZ(point, scale(placement.point, lanes(-1.0)), placement);
  oppositeLight = vec4(oppositeLight.rgb + SHARE * meanLightOf(shade(point)), count);
#endif
}

void main() {
  ownLight = vec4(0.0);
#ifdef OPPOSITE
  oppositeLight = vec4(0.0);
#endif
  Placement centerPlacement = place(lanes(gl_FragCoord.x), lanes(gl_FragCoord.y));
  PlainOrbit centerOrbit = beginPlainOrbit(centerPlacement);
#ifdef SHARES_ORBIT
  runShared(centerOrbit);
#endif
#if LANES == 4
  addSamples(sampleX, sampleY, centerOrbit, centerPlacement);
#else
  vec4 x = sampleX;
  vec4 y = sampleY;
  // The loop's bound depends on a uniform, or compilers would unroll it into four copies of the kernel.
  for (float left = min(4.0 * lastCount, 4.0); left > 0.0; left -= 1.0) {
    addSamples(x.x, y.x, centerOrbit, centerPlacement);
    x = x.yzwx;
    y = y.yzwx;
  }
#endif
}
