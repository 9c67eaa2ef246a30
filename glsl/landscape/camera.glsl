// The camera of src/values/landscape.ts, and the land's height.
#include "landscape/ground-map.glsl"

// The sine and the cosine of the tilt.
uniform vec2 tilt;
uniform float lensPower;
uniform float eyeLift;
// The height of ground that is far from the set.
uniform float farHeight;
// A map of the ground's relief, which rises from 0 at the set toward 1 far from it.
uniform sampler2D reliefMap;

float reliefAt(ivec2 texel) { return texelFetch(reliefMap, clamp(texel, ivec2(0), textureSize(reliefMap, 0) - 1), 0).r; }

// A point's distance along the camera's axis, in focal lengths.
float depthAt(float y, float z) { return 1.0 + lensPower * (y * tilt.x - (z - eyeLift) * tilt.y); }

// The screen's y at which a point is seen.
float screenYAt(float y, float z) { return (y * tilt.y + (z - eyeLift) * tilt.x) / max(depthAt(y, z), 1e-3); }

// The direction of the ray through a place on the screen.
vec3 rayThrough(vec2 screen) {
  vec2 slope = screen * lensPower;
  return normalize(vec3(slope.x, tilt.x + slope.y * tilt.y, slope.y * tilt.x - tilt.y));
}
