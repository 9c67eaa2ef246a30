// An image trap: each z that lands on a picture adds its colour behind those of earlier steps. Colours are premultiplied
// by alpha. They are linear light, as a pixel's samples are when they are averaged, or sRGB values if the picture is
// translucent, as in CSS. The field tells the second case by a negative alpha.
#ifdef ITERATE
// Lengths on the picture are in units of half its longer side. `toPicture` is the complex factor from the plane to those.
uniform vec2 pictureCenter;
uniform vec2 toPicture;
uniform float pictureFade;
uniform sampler2D picture;
uniform vec2 pictureHalfSize;
uniform float texelsPerUnit;
uniform bool isTranslucent;
// The width of the filter, and half of the frame's shorter side, in pixels.
uniform float filterPixels;
uniform float halfViewPixels;

// The derivative tells a sample's footprint only while that is small. A wider filter would spread the picture's copies
// out to nothing, where in truth there are ever more of them.
const float MAX_FOOTPRINT = 2.0;

// The share of a box filter of this width, at `at`, that lies within ±`halfSize`.
lanes overlapOf(lanes at, float halfSize, lanes perWidth) {
  return min(clamp((halfSize - abs(at)) * perWidth + 0.5, 0.0, 1.0), 2.0 * halfSize * perWidth);
}

void accumulateTrapImage(inout Orbit orbit) {
  Complex at = multiply(subtract(orbit.z, splat(pictureCenter)), splat(toPicture));
  lanes squared = norm(scale(orbit.dx, orbit.footprintPerTangent));
#ifdef SKEW_TANGENT
  squared = 0.5 * (squared + norm(scale(orbit.dy, orbit.footprintPerTangent)));
#endif
  squared = choose(within(squared, MAX_FOOTPRINT * MAX_FOOTPRINT), max(squared, 1e-20), lanes(MAX_FOOTPRINT * MAX_FOOTPRINT));
  lanes perWidth = inversesqrt(squared);
  lanes weight = overlapOf(at.re, pictureHalfSize.x, perWidth) * overlapOf(at.im, pictureHalfSize.y, perWidth) * (1.0 - orbit.caughtAlpha);
#ifdef LARGE_COPIES_FADE
  // This copy is `views` times the size at which it begins to fade, and is gone at 16 times that.
  lanes views = perWidth * (2.0 * pictureFade * filterPixels / halfViewPixels);
  weight *= clamp((4.0 * inversesqrt(max(views, 1e-9)) - 1.0) / 3.0, 0.0, 1.0);
#endif
  mask lands = both(within(abs(at.re) + abs(at.im), 4.0 + MAX_FOOTPRINT), below(lanes(0.002), weight));
  if (anyLane(lands)) {
    weight = choose(lands, weight, lanes(0.0));
    lanes u = choose(lands, 0.5 + at.re * (0.5 / pictureHalfSize.x), lanes(0.0));
    lanes v = choose(lands, 0.5 - at.im * (0.5 / pictureHalfSize.y), lanes(0.0));
    lanes level = log2(texelsPerUnit / perWidth);
#if LANES == 4
    mat4 texels = transpose(mat4(
      textureLod(picture, vec2(u.x, v.x), level.x), textureLod(picture, vec2(u.y, v.y), level.y),
      textureLod(picture, vec2(u.z, v.z), level.z), textureLod(picture, vec2(u.w, v.w), level.w)));
#else
    vec4 texels = textureLod(picture, vec2(u, v), level);
#endif
    orbit.caughtRed += weight * texels[0];
    orbit.caughtGreen += weight * texels[1];
    orbit.caughtBlue += weight * texels[2];
    orbit.caughtAlpha += weight * texels[3];
  }
}

void startTrapImage(inout Orbit orbit, lanes log2PerPixel) {
  orbit.footprintPerTangent = exp2(min(log2PerPixel, 60.0)) * (filterPixels * length(toPicture));
#ifdef JULIA
  accumulateTrapImage(orbit);
#endif
}

void finishTrapImage(inout FieldSample point, OrbitEnd end) {
  Orbit last = choose(end.hasAfter, end.after, end.before);
  point.caughtRed = last.caughtRed;
  point.caughtGreen = last.caughtGreen;
  point.caughtBlue = last.caughtBlue;
  point.caughtAlpha = isTranslucent ? -last.caughtAlpha : last.caughtAlpha;
}
#endif

#ifdef SHADE
uniform float pictureAmount;

// One primary of the caught colour over `under`, which is an sRGB value. The curves are those of glsl/color/srgb.glsl.
lanes caughtOver(lanes under, lanes caught, lanes alpha) {
  lanes lifted = max(under, 0.0) + 0.055;
  lanes root = sqrt(lifted);
  lanes light = clamp(caught + (1.0 - alpha) * pick(under, lanes(0.04045), under / 12.92, SRGB_DECODING(lifted, root)), 0.0, 1.0);
  root = sqrt(sqrt(light));
  lanes inLight = pick(light, lanes(0.0031308), light * 12.92, SRGB_ENCODING(root));
  return pick(alpha, lanes(1e-6), caught + (1.0 + alpha) * under, inLight);
}

void shadeTrapImage(inout Color color, FieldSample point) {
  lanes alpha = point.caughtAlpha;
  Color over = Color(caughtOver(color.r, point.caughtRed, alpha), caughtOver(color.g, point.caughtGreen, alpha), caughtOver(color.b, point.caughtBlue, alpha));
  color = blend(color, over, lanes(pictureAmount));
}
#endif
