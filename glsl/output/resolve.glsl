// Turns the mean of the samples into the picture.
#include "output/finish.glsl"

uniform sampler2D meanLight;

out vec4 color;

void main() {
  color = finish(texelFetch(meanLight, picturePixel(), 0).rgb);
}
