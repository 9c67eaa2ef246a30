// The picture that is a frame's linear light with the effects on it, and with TITLES those too. Nothing is clipped until the end.
#include "color/srgb.glsl"
#include "post/grain.glsl"
#include "post/sharpen.glsl"
#include "output/pixel.glsl"
#include "composite/titles.glsl"

uniform sampler2D frame;
uniform sampler2D glow;
// The whole picture's size; and where the frame lies in it, which may be only a tile.
uniform vec2 size;
uniform vec2 corner;
uniform vec2 frameSize;
uniform float aberration;
uniform float gain;
uniform float bloom;
uniform float contrast;
uniform float saturation;
uniform float vignette;
uniform float flash;
uniform float scanlines;
uniform float scanlineCount;
uniform float grain;
uniform int grainSeed;
uniform float fade;
uniform vec3 fadeLight;
// The half-width and the half-height, in pixels, that the letterbox leaves.
uniform vec2 opening;

const vec3 LUMINANCE = vec3(0.2126, 0.7152, 0.0722);
// The root of middle grey, which is 18% of white.
const float MIDDLE_ROOT = 0.424264;
// Specks along the shorter side: no more than a small picture can show.
const float SPECKS = 360.0;

vec3 lensLight(Pixel pixel, vec2 at) {
  vec3 light = fetchLight(frame, pixel);
#ifdef ABERRATION
  // Red is magnified and blue shrunk, each smeared over its way, as by a simple lens.
  vec2 shift = (at - 0.5) * aberration * 0.02 * size / frameSize;
  vec2 own = (at * size - corner) / frameSize;
  vec3 outer = textureLod(frame, own - shift, 0.0).rgb + textureLod(frame, own - 0.5 * shift, 0.0).rgb;
  vec3 inner = textureLod(frame, own + shift, 0.0).rgb + textureLod(frame, own + 0.5 * shift, 0.0).rgb;
  light = vec3(0.5 * outer.r, light.g, 0.5 * inner.b);
#endif
  light *= gain;
#ifdef BLOOM
  light += bloom * textureLod(glow, at, 0.0).rgb;
#endif
  return light;
}

// An S-curve that keeps black, middle grey and white, and lets what is brighter through.
vec3 withContrast(vec3 light) {
  vec3 root = sqrt(min(light, 1.0));
  vec3 toe = MIDDLE_ROOT * pow(max(root / MIDDLE_ROOT, 1e-6), vec3(contrast));
  vec3 shoulder = 1.0 - (1.0 - MIDDLE_ROOT) * pow(max((1.0 - root) / (1.0 - MIDDLE_ROOT), 1e-6), vec3(contrast));
  root = mix(shoulder, toe, lessThan(root, vec3(MIDDLE_ROOT)));
  return root * root + max(light - 1.0, 0.0);
}

// The mean of a cosine across a pixel, so that lines too fine to show fade to their average and do not beat.
float scanline(float y) {
  float halfPixel = 3.14159265 * scanlineCount / size.y;
  float kept = halfPixel < 1.57 ? sin(halfPixel) / halfPixel : 0.0;
  return 0.5 + 0.5 * kept * cos(6.2831853 * fract(y * scanlineCount));
}

vec3 colorAt(Pixel pixel) {
  vec2 position = vec2(positionOf(pixel)) + corner + 0.5;
  vec2 at = position / size;
  vec3 light = lensLight(pixel, at);
#ifdef CONTRAST
  light = withContrast(light);
#endif
  light = max(mix(vec3(dot(light, LUMINANCE)), light, saturation), 0.0);
  float falloff = 1.0 - vignette * smoothstep(0.05, 0.6, dot(at - 0.5, at - 0.5));
  light = light * falloff * falloff * falloff + flash * flash * (1.0 + 3.0 * light);
  // What is too bright for one colour spills into the others, so that highlights burn to white.
  light += 0.2 * max(max(light.r, max(light.g, light.b)) - 1.0, 0.0);
  light = min(light, 1.0);
#ifdef SCANLINES
  light *= 1.0 - scanlines * scanline(at.y);
#endif
#ifdef GRAIN
  vec3 root = sqrt(light);
  root += grain * grainAt(position * (SPECKS / min(size.x, size.y)), grainSeed) * (0.03 + 0.6 * root * (1.0 - root));
  light = max(root, 0.0) * root;
#endif
  // In roots, where a steady fade looks steady.
  vec3 faded = mix(sqrt(light), sqrt(fadeLight), fade);
  vec2 open = clamp(opening - abs(position - 0.5 * size) + 0.5, 0.0, 1.0);
  return withTitles(encodeSrgb(faded * faded * open.x * open.y), pixel);
}
