// XaoS's built-in formulas and planes.

export interface XaosFormula {
  /** The next z. */
  readonly step: string;
  /** The default `(view …)`. */
  readonly view?: string;
  /** The default `(juliaseed …)`. */
  readonly seed?: string;
  /** Whether it is in Julia mode unless the file says otherwise. */
  readonly isJulia?: true;
  /** Whether Mandelbrot mode begins at the perturbation alone, and not at c plus the perturbation. */
  readonly startsAtZero?: true;
  /** Whether it exchanges its first z and its c, so that XaoS's Mandelbrot mode is a Julia set. */
  readonly swapsModes?: true;
  /** The first z, in terms of the usual first z, `start`. */
  readonly first?: string;
  /** Whether an orbit ends by converging. */
  readonly converges?: true;
  /** An orbit goes on while this is not negative, in place of the usual test. `limit` is the file's bailout. */
  readonly test?: string;
  /** A factor on the bailout radius. */
  readonly radius?: number;
  /** Whether the smooth colouring is the plain count. */
  readonly lacksSmoothing?: true;
  /** XaoS's count and z at the end of an orbit, where they are not the plain `steps` and `last`. */
  readonly count?: string;
  readonly last?: string;
  /** XaoS's count minus the number of steps of `step`. */
  readonly extraSteps?: number;
}

const WHOLE_SET = "-0.75 0 2.5 2.5";
const BARNSLEY = { isJulia: true, startsAtZero: true, seed: "-0.6 1.1" } as const;
const NEWTON = {
  startsAtZero: true,
  swapsModes: true,
  converges: true,
  lacksSmoothing: true,
  seed: "1.0199502202048319698 0",
} as const;
/** An orbit ends far away, or near the fixed point 1. One that ends far away is counted down from the limit. */
const MAGNET = {
  startsAtZero: true,
  test: "min(100 - abs(z), abs(z - 1) - 0.2/sqrt(limit))",
  count: "if(abs(last) - 100, maxiter - 1 - steps, steps)",
  last: "if(abs(last - 1) - 0.2/sqrt(limit), last*0.08/limit, last)",
} as const;
/** XaoS iterates z³ + y, where y is the z before plus c, and tests y. Here z stands for the next y. */
const OCTO: XaosFormula = {
  step: "(z - shift)^3 + zprev + shift",
  first: "start + shift",
  last: "(last - shift)^3 + zprev",
  extraSteps: 1,
  startsAtZero: true,
  swapsModes: true,
};

export const XAOS_FORMULAS = new Map<string, XaosFormula>([
  ["mandel", { step: "z^2 + c", view: WHOLE_SET }],
  ...[3, 4, 5, 6, 9].map((power): [string, XaosFormula] => [`mandel${power}`, { step: `z^${power} + c` }]),
  ["mbar", { step: "conj(z)^2 + c", view: "0 0 2.5 3.5" }],
  ["trice", { step: "(z^2 + z)/2 + c", view: "0 0 2.5 4.5" }],
  ["newton", { ...NEWTON, step: "(2*z + 1/z^2)/3 + c" }],
  ["newton4", { ...NEWTON, step: "(3*z + 1/z^3)/4 + c" }],
  ["barnsley", { ...BARNSLEY, step: "c*if(z, z - 1, z + 1)" }],
  ["barnsley2", { ...BARNSLEY, step: "c*if(im(c*z), z - 1, z + 1)", view: "0 0 2.5 5.5" }],
  ["barnsley3", { ...BARNSLEY, step: "z^2 - 1 + if(-z, c*re(z), 0)", view: "0 0 2.5 3.5", seed: "0 0.4" }],
  [
    "symbarn",
    {
      step: "c*(z - if(z, 1, -1) - if(im(z), i, -i))",
      view: "0 0 8 1",
      seed: "1.3 1.3",
      isJulia: true,
      radius: 2,
      lacksSmoothing: true,
    },
  ],
  ["octo", OCTO],
  ["octal", OCTO],
  ["phoenix", { step: "z^2 + re(c) + im(c)*zprev", isJulia: true, seed: "0.56667 -0.5" }],
  ["magnet", { ...MAGNET, step: "((z^2 + c - 1)/(2*z + c - 2))^2", view: "1.5 0 3 4.4" }],
  [
    "magnet2",
    {
      ...MAGNET,
      step: "((z^3 + 3*(c - 1)*z + (c - 1)*(c - 2))/(3*z^2 + 3*(c - 2)*z + (c - 1)*(c - 2) + 1))^2",
      view: "1 0 3 3.2",
    },
  ],
  ["mlambda", { step: "c*z*(1 - z)", view: "1 0 2.5 5.5", seed: "0.5 0", isJulia: true, swapsModes: true }],
  ["manowar", { step: "z^2 + if(n - 0.5, zprev, z) + c" }],
  // The Spider's c becomes c/2 + z at each step, and the last c was z − zprev².
  ["spider", { step: "z^2 + if(n - 0.5, (z - zprev^2)/2 + z, c)", view: "0 0 2.5 4.5" }],
  [
    "hornflake",
    {
      // Most orbits spiral out for ever. Far away only the turn is kept, so that z cannot overflow.
      step: "((1.5 - 0.866*i)*z - 0.866 - 1.5*i)/if(abs(z) - 1e9, 1.732, 1)",
      first: "re(c) + i*abs(im(c))",
      test: "max(max(re(z), -im(z)), 1.732050808*(im(z) - 1) - re(z))",
      view: "-0.75 0 3.8756 3.8756",
      lacksSmoothing: true,
    },
  ],
  ["user", { step: "z^2 + c", view: WHOLE_SET }],
]);

/** The planes, by their numbers: mu, 1/mu, 1/(mu + 0.25), lambda, 1/lambda, 1/(lambda − 1) and 1/(mu − 1.40115). */
export const XAOS_PLANES = [
  "w",
  "1/w",
  "1/w + 0.25",
  "w/2 - w^2/4",
  "1/(2*w) - 1/(4*w^2)",
  "0.25 - 1/(4*w^2)",
  "1/w - 1.40115",
];
