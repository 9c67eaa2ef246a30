// The camera of src/values/landscape.ts, and the land's height.
#include "landscape/ground-map.glsl"

// The sine and the cosine of the tilt.
uniform vec2 tilt;
uniform float lensPower;
uniform float eyeLift;
// The height of ground that is far from the set.
uniform float farHeight;
// A map of the ground's relief, which rises from 0 at the set toward 1 far from it. A texel holds a 2×2 block of the map.
uniform sampler2D reliefMap;

vec4 reliefBlock(ivec2 block) { return texelFetch(reliefMap, min(block, textureSize(reliefMap, 0) - 1), 0); }

float reliefAt(ivec2 texel) {
  vec4 block = reliefBlock(texel >> 1);
  vec2 row = (texel.y & 1) == 0 ? block.xy : block.zw;
  return (texel.x & 1) == 0 ? row.x : row.y;
}

// A point's distance along the camera's axis, in focal lengths.
float depthAt(float y, float z) { return 1.0 + lensPower * (y * tilt.x - (z - eyeLift) * tilt.y); }

// The screen's y at which a point is seen.
float screenYAt(float y, float z) { return (y * tilt.y + (z - eyeLift) * tilt.x) / max(depthAt(y, z), 1e-3); }
