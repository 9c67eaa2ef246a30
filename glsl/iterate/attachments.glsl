// A kernel's outputs. They hold the field, or the saved orbits between two draws. glsl/lanes/channels.glsl reads them.
#include "lanes/channels.glsl"

#ifdef ATTACHMENTS_PER_DRAW
// This GPU cannot write them all at once, so the kernel is drawn once for each group of them.
uniform int attachmentGroup;
layout(location = 0) out vec4 attachments[ATTACHMENTS_PER_DRAW];
#define ATTACHMENT(index) if ((index) / ATTACHMENTS_PER_DRAW == attachmentGroup) attachments[(index) % ATTACHMENTS_PER_DRAW]
#else
layout(location = 0) out vec4 attachments[OUTPUT_ATTACHMENTS];
#define ATTACHMENT(index) attachments[index]
#endif

#if LANES == 4
#define STORE(channel, value) ATTACHMENT(channel) = value
#else
#define STORE(channel, value) ATTACHMENT((channel) / 4)[(channel) % 4] = value
#endif
