// Puts a frame on the canvas. While it flashes it is dimmed so far that no change in it can count as a flash.
uniform sampler2D frame;
uniform sampler2D calm;
uniform vec2 size;
uniform bool limits;

out vec4 color;

// In sRGB values. White then has a relative luminance of 0.085.
const float DIMMED = 0.32;

void main() {
  vec2 at = vec2(gl_FragCoord.x, size.y - gl_FragCoord.y) / size;
  float gain = limits ? mix(DIMMED, 1.0, smoothstep(1.0, 2.0, texelFetch(calm, ivec2(0), 0).r)) : 1.0;
  color = vec4(gain * textureLod(frame, at, 0.0).rgb, 1.0);
}
