// Casts four rays for each pixel into the lit view map, and writes their mean in linear light. Alpha is the order in which a wipe
// takes the pixel: the sky first, and then the land by its nearness to the set.
#include "landscape/camera.glsl"
#include "landscape/sky.glsl"

// The levels of the tree that glsl/landscape/skyline-tree.glsl builds, from the lowest.
uniform sampler2D skylines[5];
uniform sampler2D litMap;
// The place on the screen of the target's top left corner, and the width of a pixel there.
uniform vec2 screenCorner;
uniform float screenStep;
// The samples' offsets from the pixel's centre, in pixels.
uniform vec4 sampleX;
uniform vec4 sampleY;
// A large picture is drawn in strips. This one has the pixels whose centres are between these two column coordinates.
uniform vec2 stripColumns;
uniform float skyAmount;

out vec4 light;

vec2 screenAt(vec2 offset) { return screenCorner + (gl_FragCoord.xy + offset) * vec2(screenStep, -screenStep); }

float columnAt(vec2 screen) { return screen.x / (1.0 + screen.y * tilt.y * mapSpread); }

// The first of a node's four children that reaches up to a ray, or else the last.
int firstReaching(vec4 node, float screenY) { return node.x >= screenY ? 0 : node.y >= screenY ? 1 : node.z >= screenY ? 2 : 3; }

float childOf(vec4 node, int index) { return index == 0 ? node.x : index == 1 ? node.y : index == 2 ? node.z : node.w; }

#define NODE(level, index) texelFetch(skylines[level], ivec2(column, min(index, textureSize(skylines[level], 0).y - 1)), 0)

// The position in the view map, in texels, at which a ray first meets the ground. Its y is negative if the ray meets none.
vec2 castRay(vec2 screen) {
  float across = (columnAt(screen) - mapOrigin.x) / mapStep.x;
  int column = clamp(int(across), 0, textureSize(litMap, 0).x - 1);
  int index = 0;
  vec4 node = NODE(4, 0);
  // The top level has a texel for each 1,024 rows.
  int lastRoot = textureSize(skylines[4], 0).y - 1;
  while (index < lastRoot && all(lessThan(node, vec4(screen.y)))) {
    index++;
    node = NODE(4, index);
  }
  index = 4 * index + firstReaching(node, screen.y);
  index = 4 * index + firstReaching(NODE(3, index), screen.y);
  index = 4 * index + firstReaching(NODE(2, index), screen.y);
  index = 4 * index + firstReaching(NODE(1, index), screen.y);
  node = NODE(0, index);
  int child = firstReaching(node, screen.y);
  float after = childOf(node, child);
  float before = child == 0 ? NODE(0, max(index - 1, 0)).w : childOf(node, child - 1);
  float row = float(4 * index + child) + 0.5 - clamp((after - screen.y) / max(after - before, 1e-9), 0.0, 1.0);
  return vec2(across, after >= screen.y ? max(row, 0.0) : -1.0);
}

vec4 seenAt(vec2 hit) { return hit.y < 0.0 ? vec4(0.0, 0.0, 0.0, 1.0) : textureLod(litMap, hit / vec2(textureSize(litMap, 0)), 0.0); }

vec2 castSample(int index) { return castRay(screenAt(vec2(sampleX[index], sampleY[index]))); }

void main() {
  vec2 screen = screenAt(vec2(0.0));
  float column = columnAt(screen);
  if (column < stripColumns.x || column >= stripColumns.y) discard;
  vec2 hit = castSample(0);
  vec4 mean = 0.25 * (seenAt(hit) + seenAt(castSample(1)) + seenAt(castSample(2)) + seenAt(castSample(3)));
  float order = hit.y < 0.0 ? 0.1 * (1.0 - screen.y) : 1.0 - 0.8 * reliefAt(ivec2(hit));
  light = vec4(mean.rgb + mean.a * skyAmount * skyAlong(rayThrough(screen)), 0.99 * order);
}
