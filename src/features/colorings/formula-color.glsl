// Colours a point by a formula of its orbit's end. The channel holds a position in the palette, or a colour as one
// whole number of 24 bits, which a float holds exactly.
#ifdef ITERATE
COLOR_FORMULAS

lanes finiteRealPart(Complex value) { return choose(within(abs(value.re), 1e30), value.re, lanes(0.0)); }

lanes byteOf(Complex level) { return floor(255.0 * clamp(finiteRealPart(level), 0.0, 1.0) + 0.5); }

lanes packColor(Complex red, Complex green, Complex blue) { return 65536.0 * byteOf(red) + 256.0 * byteOf(green) + byteOf(blue); }

void finishFormulaColor(inout FieldSample point, OrbitEnd end) {
  Step at = variablesAtEnd(end);
#ifdef EXTERIOR_CHANNELS
  lanes outer = packColor(exteriorRed(at), exteriorGreen(at), exteriorBlue(at));
#else
  lanes outer = finiteRealPart(exteriorRed(at));
#endif
#ifdef INTERIOR_CHANNELS
  lanes inner = packColor(interiorRed(at), interiorGreen(at), interiorBlue(at));
#else
  lanes inner = finiteRealPart(interiorRed(at));
#endif
  point.formulaValue = pick(end.count, lanes(0.5 * INSIDE), outer, inner);
}
#endif

#ifdef SHADE
uniform float formulaColor;

Color unpackColor(lanes bits) {
  lanes red = floor(bits * (1.0 / 65536.0));
  lanes redAndGreen = floor(bits * (1.0 / 256.0));
  return scale(Color(red, redAndGreen - 256.0 * red, bits - 256.0 * redAndGreen), lanes(1.0 / 255.0));
}

// The value of one formula, and 0 at the points that have the other's.
lanes exteriorValue(FieldSample point) { return pick(point.count, lanes(0.5 * INSIDE), point.formulaValue, lanes(0.0)); }
lanes interiorValue(FieldSample point) { return point.formulaValue - exteriorValue(point); }

void moveByFormula(inout lanes position, FieldSample point) {
#ifndef EXTERIOR_CHANNELS
  position = position * (1.0 - formulaColor) + scaledAndOffset(exteriorValue(point)) * formulaColor;
#endif
}

void shadeByFormula(inout Color color, FieldSample point) {
#ifdef EXTERIOR_CHANNELS
  color = blend(color, unpackColor(exteriorValue(point)), lanes(formulaColor));
#endif
}

Color interiorFormulaColor(FieldSample point) {
#ifdef INTERIOR_CHANNELS
  return unpackColor(interiorValue(point));
#else
  return paletteColor(scaledAndOffset(interiorValue(point)));
#endif
}
#endif
