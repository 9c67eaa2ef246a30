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
uniform vec4 meanColor;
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

Complex onPicture(Complex z) { return multiply(subtract(z, splat(pictureCenter)), splat(toPicture)); }

lanes footprintPerTangent(lanes log2PerPixel) { return exp2(min(log2PerPixel, 50.0)) * (filterPixels * length(toPicture)); }

// The square of the width of a sample's footprint on the picture.
lanes squaredFootprint(Orbit orbit) {
#ifdef SKEW_TANGENT
  lanes squared = 0.5 * (norm(orbit.dx) + norm(orbit.dy)) * orbit.footprintScale;
#else
  lanes squared = norm(orbit.dx) * orbit.footprintScale;
#endif
  return choose(within(squared, MAX_FOOTPRINT * MAX_FOOTPRINT), squared, lanes(MAX_FOOTPRINT * MAX_FOOTPRINT));
}

struct Caught {
  lanes red;
  lanes green;
  lanes blue;
  lanes alpha;
};

// The picture's colour at z, under a footprint whose width is the root of `squared`.
Caught caughtAt(Complex z, lanes squared) {
  Complex at = onPicture(z);
  lanes perWidth = inversesqrt(max(squared, 1e-20));
  lanes weight = overlapOf(at.re, pictureHalfSize.x, perWidth) * overlapOf(at.im, pictureHalfSize.y, perWidth);
#ifdef LARGE_COPIES_FADE
  // This copy is `views` times the size at which it begins to fade, and is gone at 16 times that.
  lanes views = perWidth * (2.0 * pictureFade * filterPixels / halfViewPixels);
  weight *= clamp((4.0 * inversesqrt(max(views, 1e-9)) - 1.0) / 3.0, 0.0, 1.0);
#endif
  mask lands = both(within(abs(at.re) + abs(at.im), 2.0 + MAX_FOOTPRINT), below(lanes(0.0), weight));
  if (!anyLane(lands)) return Caught(lanes(0.0), lanes(0.0), lanes(0.0), lanes(0.0));
  weight = choose(lands, weight, lanes(0.0));
  lanes u = choose(lands, 0.5 + at.re * (0.5 / pictureHalfSize.x), lanes(0.0));
  lanes v = choose(lands, 0.5 - at.im * (0.5 / pictureHalfSize.y), lanes(0.0));
  lanes texels = texelsPerUnit / perWidth;
#if LANES == 1
  vec4 color = textureLod(picture, vec2(u, v), log2(texels));
#elif defined(SHARES_FETCH)
  // The lanes are one pixel's samples. As in multisampling, each has its own coverage, and all have one wider fetch.
  vec4 share = weight / max(dot(weight, vec4(1.0)), 1e-20);
  vec4 color = textureLod(picture, vec2(dot(share, u), dot(share, v)), log2(dot(share, texels) + 1e-9) + 0.75);
#else
  vec4 level = log2(texels);
  mat4 color = transpose(mat4(
    textureLod(picture, vec2(u.x, v.x), level.x), textureLod(picture, vec2(u.y, v.y), level.y),
    textureLod(picture, vec2(u.z, v.z), level.z), textureLod(picture, vec2(u.w, v.w), level.w)));
#endif
  return Caught(weight * color[0], weight * color[1], weight * color[2], weight * color[3]);
}

// A footprint of the greatest width sees only the picture's mean colour, which needs no fetch. The plain kernel just counts
// those landings, which fill the long ends of orbits. This adds their colour.
void addWideLandings(inout Orbit orbit) {
  vec2 overlap = pictureHalfSize / (pictureHalfSize + 0.5 * MAX_FOOTPRINT);
  float log2Clear = log2(1.0 - meanColor.a * overlap.x * overlap.y);
  lanes weight = (1.0 - orbit.caughtAlpha) * (1.0 - exp2(max(orbit.wideLandings * log2Clear, -30.0))) / max(meanColor.a, 1e-4);
  orbit.caughtRed += weight * meanColor.r;
  orbit.caughtGreen += weight * meanColor.g;
  orbit.caughtBlue += weight * meanColor.b;
  orbit.caughtAlpha += weight * meanColor.a;
  orbit.wideLandings = lanes(0.0);
}

// Adds the colour at the orbit's z behind those that it has. Returns whether that changed it.
mask catchImage(inout Orbit orbit) {
  Caught caught = caughtAt(orbit.z, squaredFootprint(orbit));
#ifdef PERTURBED
  lanes clear = 1.0 - orbit.caughtAlpha;
#else
  addWideLandings(orbit);
  lanes clear = pick(orbit.leastGap, lanes(0.0), 1.0 - orbit.caughtAlpha, lanes(0.0));
#endif
  orbit.caughtRed += clear * caught.red;
  orbit.caughtGreen += clear * caught.green;
  orbit.caughtBlue += clear * caught.blue;
  orbit.caughtAlpha += clear * caught.alpha;
  orbit.leastGap = lanes(1.0);
  return below(lanes(1e-4), clear * caught.alpha);
}

void accumulateTrapImage(inout Orbit orbit) {
#ifdef PERTURBED
  catchImage(orbit);
#else
  Complex at = onPicture(orbit.z);
  lanes gap = max(abs(at.re) - pictureHalfSize.x, abs(at.im) - pictureHalfSize.y);
  lanes squared = squaredFootprint(orbit);
  // This is negative if the footprint touches the picture.
  lanes clearance = 4.0 * gap * abs(gap) - squared;
  mask isNarrow = below(squared, lanes(MAX_FOOTPRINT * MAX_FOOTPRINT));
  orbit.leastGap = min(orbit.leastGap, choose(isNarrow, clearance, lanes(1.0)));
  orbit.wideLandings += pick(choose(isNarrow, lanes(1.0), clearance), lanes(0.0), lanes(1.0), lanes(0.0));
#endif
}

mask hasLanded(Orbit orbit) { return both(below(orbit.leastGap, lanes(0.0)), below(orbit.caughtAlpha, lanes(0.998))); }

void startTrapImage(inout Orbit orbit, lanes log2PerPixel) {
  lanes width = min(footprintPerTangent(log2PerPixel), 1e18);
  orbit.footprintScale = width * width;
}

void finishTrapImage(inout FieldSample point, OrbitEnd end) {
  Orbit last = choose(end.hasAfter, end.after, end.before);
#ifndef PERTURBED
  catchImage(last);
#endif
  point.caughtRed = last.caughtRed;
  point.caughtGreen = last.caughtGreen;
  point.caughtBlue = last.caughtBlue;
  point.caughtAlpha = isTranslucent ? -last.caughtAlpha : last.caughtAlpha;
}

void catchFirstZ(inout FieldSample point, Complex z, lanes log2PerPixel) {
  lanes width = min(footprintPerTangent(log2PerPixel), MAX_FOOTPRINT);
  Caught first = caughtAt(z, width * width);
  lanes clear = 1.0 - first.alpha;
  point.caughtRed = first.red + clear * point.caughtRed;
  point.caughtGreen = first.green + clear * point.caughtGreen;
  point.caughtBlue = first.blue + clear * point.caughtBlue;
  point.caughtAlpha = (isTranslucent ? -first.alpha : first.alpha) + clear * point.caughtAlpha;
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
