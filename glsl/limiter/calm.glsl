// The seconds since any field last flashed.
uniform sampler2D fields;
uniform sampler2D before;
uniform float seconds;
uniform bool isFirst;

out vec4 calm;

void main() {
  ivec2 size = textureSize(fields, 0);
  float most = 0.0;
  for (int index = 0; index < size.x * size.y; index++)
    most = max(most, texelFetch(fields, ivec2(index % size.x, index / size.x), 0).r);
  float since = isFirst ? 9.0 : min(texelFetch(before, ivec2(0), 0).r + seconds, 9.0);
  calm = vec4(most > AREA_SHARE ? 0.0 : since);
}
