// Where the texels of a landscape's maps lie on the ground. src/passes/landscape/ground-map.ts describes the maps, and
// src/values/landscape.ts the coordinates.
#include "lanes/complex.glsl"

#ifdef GROUND
// Whether the map holds the whole plane. If not, it is the view map.
uniform bool isPlaneMap;
uniform vec2 mapOrigin;
uniform vec2 mapStep;
// For the view map: how fast its columns fan out with y, and its rows. Both are 0 from straight above.
uniform float mapSpread;
uniform float mapBend;
// For a map of the plane: its scale at the origin along each side, and the direction of its rows.
uniform vec2 mapRadii;
uniform vec2 mapAxis;

// A map of the plane runs from −1 to 1, and its edges are at infinity.
lanes expanded(lanes coordinate) { return coordinate / max(1.0 - coordinate * coordinate, 1e-3); }

// The reverse of `expanded`.
vec2 contracted(vec2 place) { return 2.0 * place / (1.0 + sqrt(1.0 + 4.0 * place * place)); }

// The y of a row of the view map. Rows are spaced as depth to the power of 1.5. That is between the power of 1 that suits
// a slope which faces the eye, and the power of 2 that suits level ground.
lanes rowToGround(lanes row) {
  lanes rest = max(1.0 - mapBend * row, 0.01);
  return row * (1.0 - 0.5 * mapBend * row) / (rest * rest);
}

// The point of the ground at a position in a map, in texels.
Complex groundAt(lanes x, lanes y) {
  Complex at = Complex(mapOrigin.x + mapStep.x * x, mapOrigin.y + mapStep.y * y);
  if (isPlaneMap) return multiply(Complex(mapRadii.x * expanded(at.re), mapRadii.y * expanded(at.im)), splat(mapAxis));
  lanes ahead = rowToGround(at.im);
  return Complex(at.re * (1.0 + mapSpread * ahead), ahead);
}
#endif
