// The flash limiter's third pass: writes one texel, the seconds since the picture last flashed, up to 9.

// The output of flashing-area.glsl.
uniform sampler2D flashingArea;
// This pass's output for the previous frame, and the time since that frame. The first frame has neither.
uniform sampler2D previous;
uniform float seconds;
uniform bool isFirst;

out vec4 secondsSinceFlash;

void main() {
  ivec2 size = textureSize(flashingArea, 0);
  float largestShare = 0.0;
  for (int index = 0; index < size.x * size.y; index++)
    largestShare = max(largestShare, texelFetch(flashingArea, ivec2(index % size.x, index / size.x), 0).r);
  float since = isFirst ? 9.0 : min(texelFetch(previous, ivec2(0), 0).r + seconds, 9.0);
  secondsSinceFlash = vec4(largestShare > AREA_SHARE ? 0.0 : since);
}
