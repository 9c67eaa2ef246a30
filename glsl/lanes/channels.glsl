// Per-pixel numbers ("channels") kept in a set of RGBA32F textures ("sheets").
// With one lane a texel holds four channels of a pixel; with four lanes, one channel of a 2×2 block.
// Sampler and output arrays take only constant indices, so these are macros.
#if LANES == 4
#define LOAD(sheets, channel) texelFetch(sheets[channel], ivec2(gl_FragCoord.xy), 0)
#define STORE(sheets, channel, value) sheets[channel] = value
#define CHANNEL_AT(sheets, channel, pixel) laneOf(texelFetch(sheets[channel], (pixel) >> 1, 0), pixel)

float laneOf(vec4 block, ivec2 pixel) {
  vec2 row = (pixel.y & 1) == 0 ? block.xy : block.zw;
  return (pixel.x & 1) == 0 ? row.x : row.y;
}
#else
#define LOAD(sheets, channel) CHANNEL_AT(sheets, channel, ivec2(gl_FragCoord.xy))
#define STORE(sheets, channel, value) sheets[(channel) / 4][(channel) % 4] = value
#define CHANNEL_AT(sheets, channel, pixel) texelFetch(sheets[(channel) / 4], pixel, 0)[(channel) % 4]
#endif

// The count of a point that never escapes. Past every limit, so that such an orbit also reads as finished.
const float INSIDE = 1e30;
