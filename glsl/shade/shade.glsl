// Colours a sample of the field, in sRGB values. src/passes/shade.ts lists the files of the colourings that are on, and
// defines the three macros that call their functions. A colouring can use all that comes before "(colorings)".
#include "color/srgb.glsl"
#include "formula/real.glsl"
#include "lanes/field-sample.glsl"
#include "shade/disc.glsl"
#include "shade/palette.glsl"
#include "shade/sample-size.glsl"

// The weight of the escape count in the palette position.
uniform float countShare;
uniform float countOffset;

// The escape count as the colours see it.
#ifdef DROPS_FRACTION
lanes shownCount(FieldSample point) { return floor(point.count - point.countFraction + 0.5) - countOffset; }
#else
lanes shownCount(FieldSample point) { return point.count - countOffset; }
#endif

#define SHADE
#include "(colorings)"
#undef SHADE

uniform vec3 interior;
// Colours fade into the interior's from a count of limitFade.x on, by limitFade.y a step, so that a moving limit does not pop.
uniform vec2 limitFade;
// For transparency: a factor and an addend for the exterior's colour, and the same for the interior's.
uniform vec4 cutout;
// For COLORS_BY_DISTANCE: the palette position at one pixel from the set, and its change as the distance halves.
uniform float turnsAtOnePixel;
uniform float turnsPerHalving;

Color exteriorColor(FieldSample point) {
  lanes position = scaledAndOffset(countShare * turnsOf(shownCount(point)));
#ifdef COLORS_BY_DISTANCE
  // Far below a pixel the distance is noise, so the offset of 0.01 slows the colours down there.
  position += turnsAtOnePixel - turnsPerHalving * log2(pixelsFromSet(point) + 0.01);
#endif
  MOVE_PALETTE_POSITION(position, point)
  Color color = paletteColor(position);
  SHADE_EXTERIOR(color, point)
  return color;
}

Color interiorColor(FieldSample point) {
  Color color = splat(interior);
  SHADE_INTERIOR(color, point)
  return color;
}

lanes limitFadeOf(FieldSample point) { return clamp((shownCount(point) - limitFade.x) * limitFade.y, 0.0, 1.0); }

// The interior's share in a sample's colour, for a layer's mask.
lanes interiorShareOf(FieldSample point) {
#ifdef DISC
  return limitFadeOf(point) * discCoverage(point);
#else
  return limitFadeOf(point);
#endif
}

Color shade(FieldSample point) {
  Color outer = exteriorColor(point);
  Color inner = interiorColor(point);
#if defined(GLOBE) && defined(CUTOUT)
  outer = litAsGlobe(outer, point);
  inner = litAsGlobe(inner, point);
#endif
#ifdef CUTOUT
  outer = brighten(outer, lanes(cutout.x), lanes(cutout.y));
  inner = brighten(inner, lanes(cutout.z), lanes(cutout.w));
#endif
  Color color = blend(outer, inner, limitFadeOf(point));
#if defined(GLOBE) && !defined(CUTOUT)
  color = litAsGlobe(color, point);
#endif
#ifdef DISC
  color = blend(splat(background), color, discCoverage(point));
#endif
  return color;
}

#include "(layers)"
