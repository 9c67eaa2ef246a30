/** Ready-made values of `plane`. No name is itself a valid expression. */
export const NAMED_PLANES = {
  plain: "w",
  inverted: "1/w",
  // These two put infinity at the main cardioid's cusp, and at the end of the period doublings.
  cusp: "1/w + 0.25",
  feigenbaum: "1/w - 1.401155189",
  // z² + c is the logistic map λz(1 − z) in other coordinates, where c = λ/2 − λ²/4.
  lambda: "w/2 - w^2/4",
  "inverted-lambda": "1/(2w) - 1/(4w^2)",
  // λ = e^(iw) lays the main cardioid's edge along the real axis.
  unrolled: "exp(i*w)/2 - exp(2i*w)/4",
  exponential: "b + exp(w)",
  power: "w^p",
  mobius: "(a*w + b)/(q*w + r)",
  // A half turn of the Riemann sphere about ±1, from w at q = 0 to 1/w at q = 1.
  "inside-out": "((1 - q)*w + i*q)/(i*q*w + 1 - q)",
} as const;

/** Replaces a plane's name with its expression, and leaves any other text as it is. */
export function planeNamed(text: string): string {
  const name = text.trim().toLowerCase().replace(/[ _]/g, "-").replace("ö", "o");
  return Object.hasOwn(NAMED_PLANES, name) ? NAMED_PLANES[name as keyof typeof NAMED_PLANES] : text;
}
