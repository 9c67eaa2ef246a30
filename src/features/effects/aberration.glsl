// Lateral chromatic aberration: red is magnified and blue is shrunk, and two taps smear each along its shift.
// This samples `frame`, which no effect has changed, so it must come first in the list.
// The amount along each axis.
uniform vec2 aberration;

void applyAberration(inout PostPixel pixel) {
  vec2 shift = (pixel.uv - 0.5) * aberration * 0.02 * size / frameSize;
  vec2 own = frameUv(pixel.uv);
  vec3 magnified = textureLod(frame, own - shift, 0.0).rgb + textureLod(frame, own - 0.5 * shift, 0.0).rgb;
  vec3 shrunk = textureLod(frame, own + shift, 0.0).rgb + textureLod(frame, own + 0.5 * shift, 0.0).rgb;
  pixel.light = vec3(0.5 * magnified.r, pixel.light.g, 0.5 * shrunk.b);
}
