// Reads a field that was stored with FIELD_LANES lanes into this shader's LANES lanes. One lane gets a pixel, and four
// lanes get that pixel's whole 2×2 block.
#include "lanes/field-sample.glsl"

uniform sampler2D field[FIELD_ATTACHMENTS];
#ifdef BACKDROP
uniform sampler2D backdrop;
#endif

#if LANES == 1
#define FIELD_CHANNEL(channel) CHANNEL_AT(field, channel, pixel)
#define BACKDROP_CHANNEL(channel) fetch(backdrop, pixel)[channel]
Pixel ownPixel() { return pixelAt(ivec2(gl_FragCoord.xy)); }
#else
#define AT_CORNER(channel, x, y) CHANNEL_AT(field, channel, Pixel(pixel.block, ivec2(x, y)))
#define FIELD_CHANNEL(channel) vec4(AT_CORNER(channel, 0, 0), AT_CORNER(channel, 1, 0), AT_CORNER(channel, 0, 1), AT_CORNER(channel, 1, 1))
#define BACKDROP_AT(channel, x, y) fetch(backdrop, Pixel(pixel.block, ivec2(x, y)))[channel]
#define BACKDROP_CHANNEL(channel) vec4(BACKDROP_AT(channel, 0, 0), BACKDROP_AT(channel, 1, 0), BACKDROP_AT(channel, 0, 1), BACKDROP_AT(channel, 1, 1))
Pixel ownPixel() { return Pixel(ivec2(gl_FragCoord.xy), ivec2(0)); }
#endif

#define LOAD_CHANNEL(name, channel) point.name = FIELD_CHANNEL(channel);

FieldSample loadField(Pixel pixel) {
  FieldSample point = sampleOfCount(FIELD_CHANNEL(0));
#ifdef DISTANCE
  // A distance that was stored as a half float may have overflowed to infinity.
  point.setDistance = min(FIELD_CHANNEL(DISTANCE), 1e30);
#endif
#ifdef OUTWARD
  point.outward = Complex(FIELD_CHANNEL(OUTWARD), FIELD_CHANNEL(OUTWARD + 1));
#endif
  FOR_EACH_STATISTIC_CHANNEL(LOAD_CHANNEL)
#ifdef BACKDROP
  point.backdropRed = BACKDROP_CHANNEL(0);
  point.backdropGreen = BACKDROP_CHANNEL(1);
  point.backdropBlue = BACKDROP_CHANNEL(2);
  point.backdropInteriorShare = BACKDROP_CHANNEL(3);
#endif
  return point;
}
