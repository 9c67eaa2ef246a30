// Histogram equalisation: a count's position in the palette is the share of the picture that has lower counts.
#ifdef SHADE
#include "histogram/rank.glsl"

uniform float equalize;

void equalizePosition(inout lanes position, FieldSample point) {
  lanes plain = turnsOf(shownCount(point));
  position += (equalize * countShare * paletteScale) * (rankOf(point.count, plain) - plain);
}
#endif
