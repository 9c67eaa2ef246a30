// Stores a field anew with one lane, so that all of a point's channels come with one or two fetches.
#define FIELD_CHANNEL(channel) CHANNEL_AT(field, channel, pixel)
#include "iterate/store-field.glsl"
#include "shade/load-field.glsl"

void main() { storeField(loadField(pixelAt(ivec2(gl_FragCoord.xy)))); }
