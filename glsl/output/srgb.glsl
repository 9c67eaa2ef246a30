// Writes a picture's sRGB values as they are, for a later pass to read.
out vec4 values;

void main() {
  values = vec4(colorAt(pixelAt(ivec2(gl_FragCoord.xy))), 1.0);
}
