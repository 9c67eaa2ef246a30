// Per-pixel numbers ("channels") kept in a set of RGBA32F textures ("attachments").
// With one lane a texel holds four channels of a pixel; with four lanes, one channel of a 2×2 block.
// Sampler and output arrays take only constant indices, so these are macros.
#include "output/pixel.glsl"

// The row of the target at which the attachments that LOAD reads begin.
uniform int savedRow;

#if LANES == 4
#define LOAD(attachments, channel) texelFetch(attachments[channel], ivec2(gl_FragCoord.xy) - ivec2(0, savedRow), 0)
#define STORE(attachments, channel, value) attachments[channel] = value
#else
#define LOAD(attachments, channel) texelFetch(attachments[(channel) / 4], ivec2(gl_FragCoord.xy) - ivec2(0, savedRow), 0)[(channel) % 4]
#define STORE(attachments, channel, value) attachments[(channel) / 4][(channel) % 4] = value
#endif

// CHANNEL_AT reads one pixel of attachments that were written with FIELD_LANES lanes.
#ifdef FIELD_LANES
#if FIELD_LANES == 4
#define CHANNEL_AT(attachments, channel, pixel) laneOf(texelFetch(attachments[channel], pixel.block, 0), pixel.corner)

float laneOf(vec4 block, ivec2 corner) {
  vec2 row = mix(block.xy, block.zw, bvec2(corner.y));
  return mix(row.x, row.y, bool(corner.x));
}
#else
#define CHANNEL_AT(attachments, channel, pixel) fetch(attachments[(channel) / 4], pixel)[(channel) % 4]
#endif
#endif
