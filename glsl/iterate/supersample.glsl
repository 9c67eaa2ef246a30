// Iterates and shades four samples of a pixel in one pass, and writes their mean in linear light, with one sample's count
// in alpha. No field is stored. With four lanes the samples run side by side, and being close they end at about one step.
#include "iterate/shared-orbit.glsl"
#include "shade/mean-light.glsl"
#include "shade/shade.glsl"

// The samples' offsets from the pixel's centre.
uniform vec4 sampleX;
uniform vec4 sampleY;

layout(location = 0) out vec4 ownLight;
#ifdef OPPOSITE
// The pixel opposite the middle of a point-symmetric picture, whose field is the same but slopes the other way.
layout(location = 1) out vec4 oppositeLight;
#endif

// `centre` is the trace of the pixel's centre, which began at `centrePlace`.
void addSamples(lanes x, lanes y, Trace centre, Placement centrePlace) {
  const float SHARE = float(LANES) / 4.0;
  Placement placement = place(gl_FragCoord.x + x, gl_FragCoord.y + y);
  Trace trace = beginTrace(placement);
#ifdef SHARES_ORBIT
  joinShared(trace, centre, subtract(placement.offset, centrePlace.offset));
  runTrace(trace, max(firstOf(centre.count), 0.0), lastCount);
#else
  runTrace(trace, 0.0, lastCount);
#endif
  FieldSample point = endTrace(trace, placement);
  // Just past the limit, which a half float holds as INSIDE would not.
  float count = min(firstOf(point.count), 2.0 * lastCount);
  ownLight = vec4(ownLight.rgb + SHARE * meanLightOf(shade(point)), count);
#ifdef OPPOSITE
  point.outward = scale(point.outward, lanes(-1.0));
  oppositeLight = vec4(oppositeLight.rgb + SHARE * meanLightOf(shade(point)), count);
#endif
}

void main() {
  ownLight = vec4(0.0);
#ifdef OPPOSITE
  oppositeLight = vec4(0.0);
#endif
  Placement centrePlace = place(lanes(gl_FragCoord.x), lanes(gl_FragCoord.y));
  Trace centre = beginTrace(centrePlace);
#ifdef SHARES_ORBIT
  runShared(centre);
#endif
#if LANES == 4
  addSamples(sampleX, sampleY, centre, centrePlace);
#else
  vec4 x = sampleX;
  vec4 y = sampleY;
  // The bound is hidden in a uniform, or compilers would make four copies of the kernel.
  for (float left = min(4.0 * lastCount, 4.0); left > 0.0; left -= 1.0) {
    addSamples(x.x, y.x, centre, centrePlace);
    x = x.yzwx;
    y = y.yzwx;
  }
#endif
}
