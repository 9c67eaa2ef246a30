// Blends the pictures that share a field, sample by sample. Each layer has its own copy of glsl/shade/shade.glsl, under
// other names. FOR_EACH_LAYER(X) expands to X(its `shade`, its `interiorShareOf`, its opacity, its blend mode, its mask)
// for each, from the bottom up. With BACKDROP, they all lie over pictures that were shaded from other fields.
#include "layers/blend-modes.glsl"

// The blend of the pictures so far.
struct Stack {
  Color color;
  // The interior's share in the top picture alone.
  lanes interiorShare;
};

lanes maskNone(Stack stack) { return lanes(1.0); }
lanes maskInterior(Stack stack) { return stack.interiorShare; }
lanes maskExterior(Stack stack) { return 1.0 - stack.interiorShare; }
// The weights are those of Rec. 709, as in a luminance mask of CSS.
lanes maskLuma(Stack stack) { return 0.2126 * stack.color.r + 0.7152 * stack.color.g + 0.0722 * stack.color.b; }

#define DECLARE_OPACITY(colorOf, shareOf, amount, mode, maskOf) uniform float amount;
#define BLEND_LAYER(colorOf, shareOf, amount, mode, maskOf) stack = Stack(blend(stack.color, mode(stack.color, colorOf(point)), amount * maskOf(stack)), shareOf(point));

FOR_EACH_LAYER(DECLARE_OPACITY)

Stack stackOf(FieldSample point) {
#ifdef BACKDROP
  Stack stack = Stack(Color(point.backdropRed, point.backdropGreen, point.backdropBlue), point.backdropInteriorShare);
#else
  Stack stack = Stack(shade(point), interiorShareOf(point));
#endif
  FOR_EACH_LAYER(BLEND_LAYER)
  return stack;
}

Color shadeStack(FieldSample point) { return stackOf(point).color; }

// From here on, a pass that shades a sample gets the blend.
#define shade shadeStack
