// Casts four rays for each pixel into the lit view map, and writes their mean in linear light. Alpha is the order of a wipe.
#include "landscape/air.glsl"
#include "landscape/screen.glsl"

// The levels of the tree that glsl/landscape/skyline-tree.glsl builds, from the lowest.
uniform sampler2D skylines[5];
uniform sampler2D litMap;
// The samples' offsets from the pixel's centre, in pixels.
uniform vec4 sampleX;
uniform vec4 sampleY;
// A large picture is drawn in strips. This one has the pixels whose centres are between these two column coordinates.
uniform vec2 stripColumns;

out vec4 light;

float columnAt(vec2 screen) { return screen.x / (1.0 + screen.y * tilt.y * mapSpread); }

// The first of a node's four children that reaches up to a ray, or 0 if none does. A search thus never leaves the tree.
int firstReaching(vec4 node, float screenY) { return node.x >= screenY ? 0 : node.y >= screenY ? 1 : node.z >= screenY ? 2 : node.w >= screenY ? 3 : 0; }

float childOf(vec4 node, int index) { return index == 0 ? node.x : index == 1 ? node.y : index == 2 ? node.z : node.w; }

#define NODE(level, index) texelFetch(skylines[level], ivec2(column, index), 0)

// The position in the view map, in texels, at which a ray first meets the ground. Its y is negative if the ray meets none.
vec2 castRay(vec2 screen) {
  float across = (columnAt(screen) - mapOrigin.x) / mapStep.x;
  int column = clamp(int(across), 0, textureSize(litMap, 0).x - 1);
  int index = -1;
  vec4 node;
  // The top level has a texel for each 1,024 rows.
  int lastRoot = textureSize(skylines[4], 0).y - 1;
  do {
    index++;
    node = NODE(4, index);
  } while (index < lastRoot && all(lessThan(node, vec4(screen.y))));
  index = 4 * index + firstReaching(node, screen.y);
  index = 4 * index + firstReaching(NODE(3, index), screen.y);
  index = 4 * index + firstReaching(NODE(2, index), screen.y);
  index = 4 * index + firstReaching(NODE(1, index), screen.y);
  node = NODE(0, index);
  int child = firstReaching(node, screen.y);
  float after = childOf(node, child);
  float before = child == 0 ? NODE(0, max(index - 1, 0)).w : childOf(node, child - 1);
  float row = float(4 * index + child) + 0.5 - clamp((after - screen.y) / max(after - before, 1e-9), 0.0, 1.0);
  return vec2(max(across, 0.0), after >= screen.y ? max(row, 0.0) : -1.0);
}

vec4 seenAt(vec2 hit) { return hit.y < 0.0 ? vec4(0.0, 0.0, 0.0, 1.0) : textureLod(litMap, hit / vec2(textureSize(litMap, 0)), 0.0); }

vec2 castSample(int index) { return castRay(screenAt(vec2(sampleX[index], sampleY[index]))); }

void main() {
  vec2 screen = screenAt(vec2(0.0));
  float column = columnAt(screen);
  if (column < stripColumns.x || column >= stripColumns.y) discard;
  vec2 hit = castSample(0);
  vec4 mean = 0.25 * (seenAt(hit) + seenAt(castSample(1)) + seenAt(castSample(2)) + seenAt(castSample(3)));
  float order = hit.y < 0.0 ? skyOrder(screen) : landOrder(reliefAt(ivec2(hit)));
  light = vec4(mean.rgb + mean.a * skyAmount * airAlong(rayThrough(screen)), order);
}
