// Writes the count and the weight of each point of the lattice.
#include "landscape/ground-map.glsl"
#include "lanes/channels.glsl"

// The counts are those of the outer field, or as far as the inner one reaches, a mix of the two. So they do not jump when
// a dive moves on to its next zoom image.
uniform sampler2D outerField[1];
uniform sampler2D innerField[1];
uniform float innerWeight;
// On each field and in the picture: the place of the lattice's first point, and the moves for a point to the right and a
// point down. Edges are at ±1.
uniform vec2 outerOrigin;
uniform vec4 outerAxes;
uniform vec2 innerOrigin;
uniform vec4 innerAxes;
uniform vec2 pictureOrigin;
uniform vec4 pictureAxes;
uniform vec2 outerSize;
uniform vec2 innerSize;
// The weight of the points that the next coarser lattice lacks.
uniform float fineWeight;

out vec4 weighted;

vec2 placeOf(vec2 cell, vec2 origin, vec4 axes) { return origin + cell.x * axes.xy + cell.y * axes.zw; }

// A landscape's zoom image is a map of the whole plane.
Pixel pixelOf(vec2 place, vec2 size) {
  vec2 onField = isPlaneMap ? contracted(place) : place;
  return pixelAt(ivec2(clamp(0.5 * (onField + 1.0) * size, vec2(0.0), size - 0.5)));
}

void main() {
  vec2 cell = floor(gl_FragCoord.xy);
  vec2 onInner = placeOf(cell, innerOrigin, innerAxes);
  Pixel outer = pixelOf(placeOf(cell, outerOrigin, outerAxes), outerSize);
  Pixel inner = pixelOf(onInner, innerSize);
  float innerShare = max(abs(onInner.x), abs(onInner.y)) < 1.0 ? innerWeight : 0.0;
  float count = CHANNEL_AT(outerField, 0, outer) * (1.0 - innerShare) + CHANNEL_AT(innerField, 0, inner) * innerShare;
  // A point gains its weight gradually as it comes into the picture.
  vec2 inward = smoothstep(0.0, 0.15, 1.0 - abs(placeOf(cell, pictureOrigin, pictureAxes)));
  weighted = vec4(count, inward.x * inward.y * mix(1.0, fineWeight, mod(cell.x + cell.y, 2.0)), 0.0, 0.0);
}
