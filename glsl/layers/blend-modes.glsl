// The blend modes of W3C Compositing and Blending Level 1, section 10, on sRGB values. `b` is the backdrop, and `s` is the
// source, which is the layer.
#include "formula/real.glsl"
#include "lanes/color.glsl"

// Some modes jump at black, at white or at grey. Values nearer to those than this are taken for rounding errors.
const float BLEND_EPSILON = 1e-5;

lanes screenChannel(lanes b, lanes s) { return b + s - b * s; }
lanes multiplyChannel(lanes b, lanes s) { return b * s; }
lanes addChannel(lanes b, lanes s) { return min(b + s, 1.0); }
lanes differenceChannel(lanes b, lanes s) { return abs(b - s); }
lanes exclusionChannel(lanes b, lanes s) { return b + s - 2.0 * b * s; }
lanes dodgeChannel(lanes b, lanes s) { return min(max(b - BLEND_EPSILON, 0.0) / max(1.0 - s, BLEND_EPSILON), 1.0); }
lanes burnChannel(lanes b, lanes s) { return 1.0 - dodgeChannel(1.0 - b, 1.0 - s); }
lanes hardLightChannel(lanes b, lanes s) { return pick(s, lanes(0.5), 2.0 * b * s, screenChannel(b, 2.0 * s - 1.0)); }

lanes softLightChannel(lanes b, lanes s) {
  lanes lifted = pick(b, lanes(0.25), ((16.0 * b - 12.0) * b + 4.0) * b, sqrt(max(b, 0.0)));
  return b + (2.0 * s - 1.0) * pick(s, lanes(0.5), b * (1.0 - b), lifted - b);
}

#define EACH_CHANNEL(f, first, second) Color(f(first.r, second.r), f(first.g, second.g), f(first.b, second.b))

Color blendNormal(Color b, Color s) { return s; }
Color blendDarken(Color b, Color s) { return EACH_CHANNEL(min, b, s); }
Color blendMultiply(Color b, Color s) { return EACH_CHANNEL(multiplyChannel, b, s); }
Color blendColorBurn(Color b, Color s) { return EACH_CHANNEL(burnChannel, b, s); }
Color blendLighten(Color b, Color s) { return EACH_CHANNEL(max, b, s); }
Color blendScreen(Color b, Color s) { return EACH_CHANNEL(screenChannel, b, s); }
Color blendColorDodge(Color b, Color s) { return EACH_CHANNEL(dodgeChannel, b, s); }
Color blendAdd(Color b, Color s) { return EACH_CHANNEL(addChannel, b, s); }
Color blendOverlay(Color b, Color s) { return EACH_CHANNEL(hardLightChannel, s, b); }
Color blendSoftLight(Color b, Color s) { return EACH_CHANNEL(softLightChannel, b, s); }
Color blendHardLight(Color b, Color s) { return EACH_CHANNEL(hardLightChannel, b, s); }
Color blendDifference(Color b, Color s) { return EACH_CHANNEL(differenceChannel, b, s); }
Color blendExclusion(Color b, Color s) { return EACH_CHANNEL(exclusionChannel, b, s); }

lanes luminosityOf(Color color) { return 0.3 * color.r + 0.59 * color.g + 0.11 * color.b; }
lanes lowestChannelOf(Color color) { return min(color.r, min(color.g, color.b)); }
lanes highestChannelOf(Color color) { return max(color.r, max(color.g, color.b)); }
lanes saturationOf(Color color) { return highestChannelOf(color) - lowestChannelOf(color); }

Color addToChannels(Color color, lanes addend) { return Color(color.r + addend, color.g + addend, color.b + addend); }

// SetLum, with ClipColor: a colour that leaves the gamut is drawn toward the grey of the same luminosity.
Color withLuminosity(Color color, lanes luminosity) {
  Color chroma = addToChannels(color, -luminosityOf(color));
  lanes fitBelow = luminosity / max(-lowestChannelOf(chroma), BLEND_EPSILON);
  lanes fitAbove = (1.0 - luminosity) / max(highestChannelOf(chroma), BLEND_EPSILON);
  return addToChannels(scale(chroma, clamp(min(fitBelow, fitAbove), 0.0, 1.0)), luminosity);
}

// SetSat. A grey has no hue, and stays grey.
Color withSaturation(Color color, lanes saturation) {
  lanes own = saturationOf(color);
  lanes factor = pick(own, lanes(BLEND_EPSILON), lanes(0.0), saturation / max(own, BLEND_EPSILON));
  return scale(addToChannels(color, -lowestChannelOf(color)), factor);
}

Color blendHue(Color b, Color s) { return withLuminosity(withSaturation(s, saturationOf(b)), luminosityOf(b)); }
Color blendSaturation(Color b, Color s) { return withLuminosity(withSaturation(b, saturationOf(s)), luminosityOf(b)); }
Color blendColor(Color b, Color s) { return withLuminosity(s, luminosityOf(b)); }
Color blendLuminosity(Color b, Color s) { return withLuminosity(b, luminosityOf(s)); }
