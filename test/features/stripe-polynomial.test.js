import { expect, test } from "vitest";
import { stripeCoefficients, stripeDegree } from "../../src/features/colorings/stripe-polynomial.ts";

test.each(Array.from({ length: 17 }, (_, index) => index + 1))(
  "the polynomial for stripes of density %d is the cosine of so many times the angle",
  (density) => {
    const coefficients = stripeCoefficients(density).slice(0, stripeDegree(density) + 1);
    for (let angle = -3.1; angle < 3.1; angle += 0.37) {
      const cosine = Math.cos(angle);
      const sum = coefficients.reduceRight((rest, coefficient) => coefficient + (cosine ** 2 - 0.5) * rest, 0);
      expect(sum * (density % 2 === 1 ? cosine : 1)).toBeCloseTo(Math.cos(density * angle), 9);
    }
  },
);
