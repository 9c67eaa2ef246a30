// Keeps only the fragments with an orbit that ran to `lastCount`, for an occlusion query to count.
#include "lanes/channels.glsl"
#include "lanes/lanes.glsl"

uniform sampler2D saved[1];
uniform float lastCount;

out vec4 unused;

void main() {
  if (!anyLane(below(abs(LOAD(saved, 0) - lastCount), lanes(0.5)))) discard;
  unused = vec4(0.0);
}
