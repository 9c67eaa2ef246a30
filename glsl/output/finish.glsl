#include "color/dither.glsl"
#include "color/srgb.glsl"

// The picture's row for a fragment's row y is rowOrder.x + rowOrder.y·y: textures have row 0 on top, a canvas below.
uniform ivec2 rowOrder;

ivec2 picturePixel() { return ivec2(gl_FragCoord.x, rowOrder.x + rowOrder.y * int(gl_FragCoord.y)); }

// Linear light to what an 8-bit target stores.
vec4 finish(vec3 light) { return vec4(encodeSrgb(light) + dither(picturePixel()), 1.0); }
