// Discards every fragment but those in which some lane's count is `lastCount`, so that an occlusion query can tell
// whether there are any.
#include "lanes/channels.glsl"
#include "lanes/lanes.glsl"

uniform sampler2D saved[1];
uniform float lastCount;

out vec4 unused;

void main() {
  if (!anyLane(below(abs(LOAD(saved, 0) - lastCount), lanes(0.5)))) discard;
  unused = vec4(0.0);
}
