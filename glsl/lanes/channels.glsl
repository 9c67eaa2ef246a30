// Access to per-pixel numbers ("channels") that are kept in a set of RGBA32F textures ("attachments"). With one lane a
// texel holds four channels of a pixel. With four lanes it holds one channel of a 2×2 block. The accessors are macros,
// because arrays of samplers and of outputs take only constant indices.
#include "output/pixel.glsl"

// LOAD reads attachments that may hold only a strip of the target. This is the target's row at which that strip begins.
uniform int savedRow;

#if LANES == 4
#define LOAD(attachments, channel) texelFetch(attachments[channel], ivec2(gl_FragCoord.xy) - ivec2(0, savedRow), 0)
#else
#define LOAD(attachments, channel) texelFetch(attachments[(channel) / 4], ivec2(gl_FragCoord.xy) - ivec2(0, savedRow), 0)[(channel) % 4]
#endif

// CHANNEL_AT reads one pixel of attachments that were written with FIELD_LANES lanes.
#ifdef FIELD_LANES
#if FIELD_LANES == 4
#define CHANNEL_AT(attachments, channel, pixel) laneOf(texelFetch(attachments[channel], pixel.block, 0), pixel.corner)

float laneOf(vec4 block, ivec2 corner) {
  vec2 row = corner.y == 0 ? block.xy : block.zw;
  return corner.x == 0 ? row.x : row.y;
}
#else
#define CHANNEL_AT(attachments, channel, pixel) fetch(attachments[(channel) / 4], pixel)[(channel) % 4]
#endif
#endif
