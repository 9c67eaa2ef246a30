#ifdef ITERATE
void finishDecomposition(inout FieldSample point, OrbitEnd end) {
  mask isBelow = both(end.hasAfter, below(end.last.im, lanes(0.0)));
  point.escapesBelow = choose(isBelow, lanes(1.0), lanes(0.0));
}
#endif

#ifdef SHADE
uniform float decomposition;

void shadeDecomposition(inout Color color, FieldSample point) {
  color = scale(color, 1.0 - 0.75 * decomposition * point.escapesBelow);
}
#endif
