// The flash limiter's last pass: puts a frame on the canvas. While the picture flashes, and for a second after, it is
// dimmed so far that no change in it can count as a flash.

uniform sampler2D frame;
uniform sampler2D secondsSinceFlash;
// The canvas's size in pixels.
uniform vec2 size;
// Whether the limiter is turned on.
uniform bool limits;

out vec4 color;

// The gain on sRGB values at which white has a relative luminance of 0.085.
const float DIMMED_GAIN = 0.32;

void main() {
  vec2 at = vec2(gl_FragCoord.x, size.y - gl_FragCoord.y) / size;
  float gain = limits ? mix(DIMMED_GAIN, 1.0, smoothstep(1.0, 2.0, texelFetch(secondsSinceFlash, ivec2(0), 0).r)) : 1.0;
  color = vec4(gain * textureLod(frame, at, 0.0).rgb, 1.0);
}
