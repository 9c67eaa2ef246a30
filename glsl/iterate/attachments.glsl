// What a kernel writes: the field, or between two draws the orbits.
#include "lanes/channels.glsl"

layout(location = 0) out vec4 attachments[OUTPUT_ATTACHMENTS];
