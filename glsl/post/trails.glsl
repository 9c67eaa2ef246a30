// The trails pass: each primary is the brighter of the picture's and its echo's. That never brightens a picture which
// holds still, and never dims what is new. src/passes/trails.ts has the uniforms.
#include "color/srgb.glsl"

// Both are in linear light. `frame` may be a tile, from `corner` on. `echo` is always the whole picture, at any size.
uniform sampler2D frame;
uniform sampler2D echo;
uniform vec2 size;
uniform vec2 corner;
// The factor on the echo's sRGB values.
uniform float gain;
// Complex factors: from a pixel to its place in the echo, about the middle and with y down; and on the echo's chroma.
uniform vec2 toSource;
uniform vec2 hueTurn;
uniform bool isPanorama;

out vec4 light;

const float PI = 3.14159265;
// An echo fades toward this much below black, so that it is exactly black when its gains come to 1/256.
const float FLOOR = 1.0 / 255.0;
// The widest soft edge of an echo, as a share of its side.
const float MAX_FEATHER = 0.1;

// On a panorama, the sphere turns about its poles, and a zoom moves the echo from the bottom pole to the top one.
vec2 panoramaSourceOf(vec2 uv) {
  float fromTop = 0.5 * PI * uv.y;
  float row = atan(sin(fromTop), cos(fromTop) * length(toSource)) / (0.5 * PI);
  return vec2(fract(uv.x + atan(toSource.y, toSource.x) / (2.0 * PI)), row);
}

vec2 flatSourceOf(vec2 uv) {
  vec2 offset = (uv - 0.5) * size;
  return vec2(offset.x * toSource.x - offset.y * toSource.y, offset.x * toSource.y + offset.y * toSource.x) / size + 0.5;
}

// Where the echo's edge has moved into the picture, the echo fades out over as far as it moved, so that no outline shows.
float coverageOf(vec2 uv, vec2 source) {
  vec2 inside = max(0.5 - abs(source - 0.5), 0.0);
  vec2 moved = clamp(abs(source - 0.5) - abs(uv - 0.5), 1e-7, MAX_FEATHER);
  vec2 share = smoothstep(0.0, 1.0, inside / moved);
  return share.x * share.y;
}

// The filter works on square roots of light, which are roughly perceptual. In linear light, bright lines would thicken.
vec3 tap(int column, int row) { return sqrt(max(texelFetch(echo, ivec2(column, row), 0).rgb, 0.0)); }

// The weights of four texels in a row, by Keys' cubic convolution with a = −½.
vec4 cubicWeights(float t) {
  return 0.5 * vec4(t * (-1.0 + t * (2.0 - t)), 2.0 + t * t * (3.0 * t - 5.0), t * (1.0 + t * (4.0 - 3.0 * t)), t * t * (t - 1.0));
}

vec3 filteredRow(ivec4 columns, int row, vec4 weights) {
  return tap(columns.x, row) * weights.x + tap(columns.y, row) * weights.y + tap(columns.z, row) * weights.z + tap(columns.w, row) * weights.w;
}

// Bilinear filtering would blur an echo a little more at each generation.
vec3 echoAt(vec2 uv) {
  const vec4 OFFSETS = vec4(-1.0, 0.0, 1.0, 2.0);
  vec2 texels = vec2(textureSize(echo, 0));
  vec2 position = clamp(uv, 0.0, 1.0) * texels - 0.5;
  vec2 first = floor(position);
  vec4 xs = first.x + OFFSETS;
  if (isPanorama) xs -= texels.x * floor((xs + 0.5) / texels.x);
  ivec4 columns = ivec4(clamp(xs, 0.0, texels.x - 1.0));
  ivec4 rows = ivec4(clamp(first.y + OFFSETS, 0.0, texels.y - 1.0));
  vec4 across = cubicWeights(position.x - first.x);
  vec4 down = cubicWeights(position.y - first.y);
  vec3 root = filteredRow(columns, rows.x, across) * down.x + filteredRow(columns, rows.y, across) * down.y;
  root += filteredRow(columns, rows.z, across) * down.z + filteredRow(columns, rows.w, across) * down.w;
  root = max(root, 0.0);
  return root * root;
}

// Turns a colour about the grey axis, from red toward green.
vec3 hueTurned(vec3 color) {
  vec3 grey = vec3((color.r + color.g + color.b) / 3.0);
  return grey + (color - grey) * hueTurn.x + cross(vec3(0.57735027), color) * hueTurn.y;
}

void main() {
  vec2 uv = (gl_FragCoord.xy + corner) / size;
  vec2 source = isPanorama ? panoramaSourceOf(uv) : flatSourceOf(uv);
  vec3 color = clamp(hueTurned(encodeSrgb(echoAt(source))), 0.0, 1.0);
  vec3 faded = (color + FLOOR) * gain * (isPanorama ? 1.0 : coverageOf(uv, source)) - FLOOR;
  light = vec4(max(texelFetch(frame, ivec2(gl_FragCoord.xy), 0).rgb, decodeSrgb(max(faded, 0.0))), 1.0);
}
