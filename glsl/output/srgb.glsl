// Writes a pass's sRGB values without dither, for the composite pass to read.
out vec4 values;

void main() {
  values = vec4(colorAt(pixelAt(ivec2(gl_FragCoord.xy))), 1.0);
}
