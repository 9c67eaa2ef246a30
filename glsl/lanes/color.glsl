#include "lanes/lanes.glsl"

// A colour in each lane.
struct Color {
  lanes r;
  lanes g;
  lanes b;
};

Color splat(vec3 color) { return Color(lanes(color.r), lanes(color.g), lanes(color.b)); }

Color scale(Color color, lanes factor) { return Color(color.r * factor, color.g * factor, color.b * factor); }

Color blend(Color from, Color to, lanes amount) {
  return Color(mix(from.r, to.r, amount), mix(from.g, to.g, amount), mix(from.b, to.b, amount));
}

// color · factor + addend, clipped at white.
Color brighten(Color color, lanes factor, lanes addend) {
  return Color(min(color.r * factor + addend, 1.0), min(color.g * factor + addend, 1.0), min(color.b * factor + addend, 1.0));
}
