// Colours each basin by the root that its orbits converge on.
#ifdef ITERATE
void finishRoots(inout FieldSample point, OrbitEnd end) {
  // The angle is taken about a point just off 0, so that a root at 0 has one too. The size tells apart the roots that lie
  // on one ray.
  Complex root = choose(end.hasConverged, subtract(end.after.z, splat(vec2(0.03, 0.02))), splat(vec2(1.0, 0.0)));
  lanes turns = argument(root) / (2.0 * PI) + 0.37 * log2(0.5 + 0.5 * modulus(root));
  point.rootPosition = choose(end.hasConverged, fract(turns), lanes(-1.0));
}
#endif

#ifdef SHADE
uniform float roots;
uniform float rootFalloff;

void shadeRoots(inout Color color, FieldSample point) {
  lanes steps = min(shownCount(point), 1e6);
  Color own = paletteColor(point.rootPosition + scaledAndOffset(countShare * turnsOf(steps)) + 2.0);
  lanes lateness = steps * rootFalloff;
  color = blend(color, scale(own, 1.0 / (1.0 + lateness * lateness)), pick(point.rootPosition, lanes(-0.5), lanes(0.0), lanes(roots)));
}
#endif
