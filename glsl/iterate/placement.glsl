// Maps a fragment to its point in the complex plane, through the projection, the warps, the camera and the plane.
#include "iterate/projection.glsl"
#include "landscape/ground-map.glsl"
#include "lanes/field-sample.glsl"
#include "src/features/warps.glsl"
#include "(plane)"

// The position of the picture's middle in pixels, and the moves in the plane for a pixel to the right and a pixel down.
uniform vec2 centerPixel;
uniform vec2 perColumn;
uniform vec2 perRow;
// For PERTURBED: the reference orbit's point, in pixels from the picture's middle. Offsets are measured from it.
uniform vec2 originPixel;
// The picture's row at which the target begins.
uniform float firstRow;
// Half of the picture's shorter side, in pixels.
uniform float halfSide;
// For GROUND: half of its height, which is the unit of a landscape.
uniform float halfHeight;
// For a target that holds one wedge of a kaleidoscope: the move in the picture for a texel to the right.
uniform vec2 pixelsPerTexel;
// The camera's w at the picture's middle.
uniform vec2 center;
// For PROJECTED: 1 if the imaginary axis is a quarter turn clockwise from the real axis on the screen, and otherwise −1.
uniform float handedness;

struct Placement {
  // The offset of w from the picture's middle, or with PERTURBED from the reference orbit's point.
  Complex offset;
  // log₂ of the factor by which this pixel is wider in the plane than the camera alone would make it.
  lanes log2Stretch;
  // The pixel's point. The perturbation kernel has no use for it.
  Complex point;
  // The Jacobian of the projection and the plane, without that factor: the moves of the point for steps on the picture
  // along the camera's real and imaginary axes. The mean of their squared lengths is 1.
  Complex perRe;
  Complex perIm;
  // For DISC: the place on the disc, whose radius is 1, and whether the pixel is wholly outside it.
  Complex onDisc;
  mask isBackground;
};

#ifdef PLANE
// A point that is past every bailout, and whose square still fits a float. It stands in for a pole.
const vec2 FAR_POINT = vec2(1e19, 0.0);

// Takes a placement from w to the pixel's point.
void applyPlane(inout Placement placement) {
  Complex point = planeAt(placement.point);
  Complex perRe = planeTangent(placement.point, placement.perRe);
  Complex perIm = planeTangent(placement.point, placement.perIm);
  placement.point = choose(isInRange(point), point, splat(FAR_POINT));
  // The Jacobian is divided by its largest part first, so that no square overflows.
  lanes largest = max(largerPart(perRe), largerPart(perIm));
  mask isFinite = both(isInRange(perRe), isInRange(perIm));
  mask isRegular = both(isFinite, below(lanes(1e-30), largest));
  perRe = choose(isRegular, scale(perRe, 1.0 / largest), placement.perRe);
  perIm = choose(isRegular, scale(perIm, 1.0 / largest), placement.perIm);
  lanes size = sqrt(0.5 * (norm(perRe) + norm(perIm)));
  placement.perRe = scale(perRe, 1.0 / size);
  placement.perIm = scale(perIm, 1.0 / size);
  placement.log2Stretch += clamp(choose(isFinite, log2(max(largest * size, 1e-30)), lanes(LOG2_OVERFLOW)), -40.0, 80.0);
}
#endif

Complex warpPixel(lanes x, lanes y) { return scale(warp(Complex(x / halfSide, y / halfSide)), lanes(halfSide)); }

// Where a point of the target lies in the plane. Row 0 is the top.
Placement place(lanes x, lanes y) {
#ifdef CURVATURE
  Complex pixel = Complex(x * BLOCK_SIDE - centerPixel.x, (y + firstRow) * BLOCK_SIDE - centerPixel.y);
#else
  Complex pixel = Complex(x - centerPixel.x, (y + firstRow) - centerPixel.y);
#endif
#ifdef GROUND
  Complex ground = groundAt(x, y + firstRow);
  pixel = Complex(ground.re * halfHeight, -ground.im * halfHeight);
#endif
#ifdef WEDGE
  pixel = multiply(pixel, splat(pixelsPerTexel));
#endif
  Complex zero = splat(vec2(0.0));
  Placement placement = Placement(zero, lanes(0.0), zero, splat(vec2(1.0, 0.0)), splat(vec2(0.0, 1.0)), zero, mask(false));
#ifdef PROJECTED
  placement.onDisc = Complex(pixel.re / pixelsPerUnit.x, pixel.im / pixelsPerUnit.y);
  SpherePoint projected = onSphere(placement.onDisc);
  pixel = scale(projected.position, lanes(halfSide));
  placement.log2Stretch = log2(pixelLengthAt(projected) * halfSide);
  placement.perRe = Complex(projected.right.re, handedness * projected.right.im);
  placement.perIm = timesI(placement.perRe);
#endif
#ifdef DISC
  placement.isBackground = below(lanes(1.0 + 0.5 / pixelsPerUnit.x), sqrt(norm(placement.onDisc)));
#endif
#ifdef WARPS
  Complex warped = warpPixel(pixel.re, pixel.im);
  // The stretch is estimated by finite differences over a quarter of a pixel.
  lanes across = norm(subtract(warpPixel(pixel.re + 0.25, pixel.im), warped));
  lanes down = norm(subtract(warpPixel(pixel.re, pixel.im + 0.25), warped));
  placement.log2Stretch += 0.5 * log2(max(8.0 * (across + down), 1e-6));
  pixel = warped;
#endif
#ifdef PERTURBED
  pixel = subtract(pixel, splat(originPixel));
#endif
  placement.offset = Complex(pixel.re * perColumn.x + pixel.im * perRow.x, pixel.re * perColumn.y + pixel.im * perRow.y);
  placement.point = add(splat(center), placement.offset);
#ifdef PLANE
  applyPlane(placement);
#endif
  return placement;
}

// Takes a sample's distance and outward direction from the plane of its point back to the picture, by the chain rule, and
// records its place on the disc.
void pullBack(inout FieldSample point, Placement placement) {
#if defined(DISTANCE) && (defined(PLANE) || defined(PROJECTED))
  // A gradient is mapped by the Jacobian's transpose. The distance is the reciprocal of a gradient's length.
  Complex gradient = Complex(dotProduct(point.outward, placement.perRe), dotProduct(point.outward, placement.perIm));
  mask hasDirection = below(lanes(1e-12), norm(point.outward));
  lanes shrink = choose(hasDirection, sqrt(norm(point.outward) / max(norm(gradient), 1e-20)), lanes(1.0));
  point.setDistance = min(point.setDistance, 1e27) * shrink;
  point.outward = scale(gradient, shrink);
#endif
#ifdef DISC
  point.discX = placement.onDisc.re;
  point.discY = placement.onDisc.im;
  point.count = choose(placement.isBackground, lanes(INSIDE), point.count);
#endif
}
