// A kernel's outputs. They hold the field, or the saved orbits between two draws.
#include "lanes/channels.glsl"

layout(location = 0) out vec4 attachments[OUTPUT_ATTACHMENTS];
