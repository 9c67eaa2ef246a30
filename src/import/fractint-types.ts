// The values of Fractint's `type=` that are escape-time fractals, and of its `function=`.
import type { Expression } from "../expression/tree.ts";
import { fill, type Values } from "./template.ts";

/**
 * A type's formulas may use p3, which is the third number of `params=`; `first` and `second`, which are its first and
 * its second pair as complex numbers; and f and g, which are the values of the two functions.
 */
export interface FractintType {
  /** The next z. A function picks it by the numbers of `params=`. */
  readonly step: string | ((params: readonly number[]) => string);
  /** For a type whose c is the pixel's point: the first z, to which the first pair of `params=` is added. */
  readonly start?: string;
  /** The arguments of the two functions, where they are not z. */
  readonly operands?: readonly string[];
  /** The default `corners=`, `params=` and `bailout=`. */
  readonly corners?: string;
  readonly params?: string;
  readonly bailout?: number;
  /** Whether an orbit that is past a radius of 2 never returns, so that a larger bailout leaves the shape as it is. */
  readonly escapesForGood?: true;
  /** Whether an orbit ends by converging, and not by escaping. */
  readonly converges?: true;
  /** An orbit also ends where this is negative. */
  readonly test?: string;
  /** Whether a point's colour is that of its root. */
  readonly showsRoots?: true;
  /** Whether the test of the bailout depends on the function. */
  readonly testsByFunction?: true;
}

const SQUARE = "-2/2/-1.5/1.5";
const WHOLE_SET = "-2.5/1.5/-1.5/1.5";
const WIDE = "-4/4/-3/3";
const WIDER = "-8/8/-6/6";
const TRIG = { bailout: 64, corners: WIDE } as const;

export const DEFAULT_CORNERS = SQUARE;

/** A formula as a Mandelbrot set and as a Julia set. Each of the two has a name, and what it does not share. */
function pair(
  shared: FractintType,
  [mandelbrot, ownOfMandelbrot]: [string, Partial<FractintType>?],
  [julia, ownOfJulia]: [string, Partial<FractintType>?],
): [string, FractintType][] {
  return [
    [mandelbrot, { start: "pixel", ...shared, ...ownOfMandelbrot }],
    [julia, { ...shared, ...ownOfJulia }],
  ];
}

/** The degree is 0, 2 or more, or −3 or less. */
function phoenix(degree: number, linear: string, memory: string): string {
  const power = Math.abs(Math.trunc(degree));
  if (degree > -3 && degree < 2) return `z^2 + ${linear} + ${memory}*zprev`;
  return `z^${power} + ${linear}*z^${power - (degree > 0 ? 1 : 2)} + ${memory}*zprev`;
}

const newton = (power: string | number, root: string | number): string =>
  `((${power} - 1)*z + ${root}/z^(${power} - 1))/${power}`;
const NEWTON: FractintType = {
  step: ([degree = 3]) => newton(degree < 2 ? 3 : Math.trunc(degree), 1),
  params: "3",
  converges: true,
};
const COMPLEX_NEWTON: FractintType = { step: newton("first", "second"), params: "3/0/1/0", converges: true };
/** An orbit that settles on 1 is outside, and one that settles anywhere else is inside. */
const MAGNET = { bailout: 100, test: "abs(z - 1) - 0.0055" } as const;
const EITHER_FUNCTION = "if(abs(z)^2 - p3, g, f)";

export const FRACTINT_TYPES = new Map<string, FractintType>([
  ...pair(
    { step: "z^2 + c", escapesForGood: true },
    ["mandel", { corners: WHOLE_SET }],
    ["julia", { params: "0.3/0.6" }],
  ),
  ...pair({ step: "z^4 + c", escapesForGood: true }, ["mandel4"], ["julia4", { params: "0.6/0.55" }]),
  ...pair(
    { step: "c*z*(1 - z)" },
    ["mandellambda", { start: "0.5", corners: "-3/5/-3/3" }],
    ["lambda", { corners: "-1.5/2.5/-1.5/1.5", params: "0.85/0.6", escapesForGood: true }],
  ),
  ...pair({ step: "z^second + c" }, ["manzpower", { params: "0/0/2" }], ["julzpower", { params: "0.3/0.6/2" }]),
  ...pair(
    { step: ([, , power = 2]) => `z^z + z^(${Math.trunc(power)}) + c` },
    ["manzzpwr", { corners: WHOLE_SET, params: "0/0/2" }],
    ["julzzpwr", { params: "-0.3/0.3/2" }],
  ),
  ...pair(
    { step: "c^(second - 1)*z^2 + c" },
    ["cmplxmarksmand", { params: "0/0/1" }],
    ["cmplxmarksjul", { params: "0.3/0.6/1" }],
  ),
  ...pair(
    { step: ([, , power = 1]) => `c^${Math.max(Math.trunc(power), 1) - 1}*z^2 + c` },
    ["marksmandel", { params: "0/0/1" }],
    ["marksjulia", { params: "0.1/0.9/1" }],
  ),
  ...pair({ step: "c*if(z, z - 1, z + 1)" }, ["barnsleym1"], ["barnsleyj1", { params: "0.6/1.1" }]),
  ...pair({ step: "c*if(im(c*z), z - 1, z + 1)" }, ["barnsleym2"], ["barnsleyj2", { params: "0.6/1.1" }]),
  ...pair({ step: "z^2 - 1 + if(-z, c*re(z), 0)" }, ["barnsleym3"], ["barnsleyj3", { params: "0.1/0.36" }]),
  ...pair(
    { ...MAGNET, step: "((z^2 + c - 1)/(2*z + c - 2))^2" },
    ["magnet1m", { start: "0", corners: WIDE }],
    ["magnet1j", { corners: WIDER }],
  ),
  ...pair(
    { ...MAGNET, step: "((z^3 + 3*(c - 1)*z + (c - 1)*(c - 2))/(3*z^2 + 3*(c - 2)*z + (c - 1)*(c - 2) + 1))^2" },
    ["magnet2m", { start: "0", corners: "-1.5/3.7/-1.95/1.95" }],
    ["magnet2j", { corners: WIDER }],
  ),
  ...pair({ step: "z^2 + if(n - 0.5, zprev, pixel) + c", corners: WHOLE_SET }, ["manowar"], ["manowarj"]),
  // The Spider's c becomes c/2 + z at each step, and the last c was z − zprev².
  ["spider", { step: "z^2 + if(n - 0.5, (z - zprev^2)/2 + z, pixel)", start: "pixel", corners: WHOLE_SET }],
  ...pair(
    { step: ([, , degree = 0]) => phoenix(degree, "re(c)", "im(c)") },
    ["mandphoenix", { corners: WHOLE_SET }],
    ["phoenix", { params: "0.56667/-0.5" }],
  ),
  ...pair(
    { step: ([, , , , degree = 0]) => phoenix(degree, "c", "second") },
    ["mandphoenixclx", { corners: WHOLE_SET, params: "0/0/0.5" }],
    ["phoenixcplx", { params: "0.2/0/0.3" }],
  ),
  ["newton", NEWTON],
  ["newtbasin", { ...NEWTON, showsRoots: true }],
  ["complexnewton", COMPLEX_NEWTON],
  ["complexbasin", { ...COMPLEX_NEWTON, showsRoots: true }],
  ["tetrate", { step: "c^z", start: "pixel" }],
  [
    "sierpinski",
    { step: "2*z - if(0.5 - im(z), if(0.5 - re(z), 0, 1), i)", corners: "-0.9/1.7/-0.9/1.7", bailout: 127 },
  ],

  ...pair(
    { ...TRIG, step: "c*f", testsByFunction: true },
    ["mandelfn", { corners: WIDER }],
    ["lambdafn", { params: "1/0.4" }],
  ),
  ...pair({ step: "f + z^2 + c" }, ["manfn+zsqrd", { corners: WHOLE_SET }], ["julfn+zsqrd", { params: "-0.5/0.5" }]),
  ...pair({ step: "f + exp(z) + c" }, ["manfn+exp", { corners: WIDER }], ["julfn+exp", { corners: WIDE }]),
  ...pair(
    { ...TRIG, step: `c*${EITHER_FUNCTION}` },
    ["manlam(fn||fn)", { params: "0/0/10" }],
    ["lambda(fn||fn)", { params: "1/0.1/1" }],
  ),
  ...pair(
    { ...TRIG, step: `${EITHER_FUNCTION} + c` },
    ["mandel(fn||fn)", { params: "0/0/0.5" }],
    ["julia(fn||fn)", { params: "0/0/8" }],
  ),
  ["fn*fn", { ...TRIG, step: "f*g" }],
  ["fn+fn", { ...TRIG, step: "first*f + second*g", params: "1/0/1/0" }],
  ["fn*z+z", { ...TRIG, step: "first*f*z + second*z", params: "1/0/1/0" }],
  ["fn(z*z)", { corners: WIDE, step: "f", operands: ["z^2"] }],
  [
    "fn(z)+fn(pix)",
    {
      ...TRIG,
      step: "f + second*g",
      operands: ["z", "c"],
      start: "pixel",
      corners: "-3.6/3.6/-2.7/2.7",
      params: "0/0/1/0",
    },
  ],
  ["sqr(fn)", { ...TRIG, step: "f^2" }],
  ["sqr(1/fn)", { ...TRIG, step: "1/f^2" }],
]);

const eachPart = (real: (part: string) => string): string => `${real("re(u)")} + i*${real("im(u)")}`;

/** Fractint's functions of u. Its `abs` works on each part, and `cosxx` is an early mistake for the cosine. */
const FUNCTIONS = new Map([
  ..."sin cos tan sinh cosh tanh exp log sqrt conj floor".split(" ").map((name) => [name, `${name}(u)`] as const),
  ...Object.entries({
    sqr: "u^2",
    recip: "1/u",
    ident: "u",
    zero: "0",
    one: "1",
    cotan: "1/tan(u)",
    cotanh: "1/tanh(u)",
    cosxx: "conj(cos(u))",
    flip: "i*conj(u)",
    cabs: "abs(u)",
    abs: eachPart((part) => `abs(${part})`),
    ceil: "-floor(-u)",
    round: "floor(u + 0.5 + 0.5*i)",
    trunc: eachPart((part) => `if(${part}, floor(${part}), -floor(-${part}))`),
    asin: "-i*log(i*u + sqrt(1 - u^2))",
    acos: "-i*log(u + sqrt(u^2 - 1))",
    atan: "i/2*log((1 - i*u)/(1 + i*u))",
    asinh: "log(u + sqrt(u^2 + 1))",
    acosh: "log(u + sqrt(u^2 - 1))",
    atanh: "log((1 + u)/(1 - u))/2",
  }),
]);

/** A function applied to an operand, or undefined if Fractint has no function of that name. */
export function applyFunction(name: string, u: Values[string]): Expression | undefined {
  const template = FUNCTIONS.get(name);
  return template === undefined ? undefined : fill(template, { u });
}

/** The values of `bailoutest=` besides `mod`. An orbit goes on while the expression is less than the bailout's root. */
export const BAILOUT_TESTS = new Map(
  Object.entries({
    real: "abs(re(z))",
    imag: "abs(im(z))",
    or: "max(abs(re(z)), abs(im(z)))",
    and: "min(abs(re(z)), abs(im(z)))",
    manh: "abs(re(z)) + abs(im(z))",
    manr: "abs(re(z) + im(z))",
  }),
);

/** The tests of `lambdafn` and `mandelfn`, whose orbits go on while this is not negative. */
export function testOfFunction(name: string, isJulia: boolean): string {
  if (name === "exp" && isJulia)
    return "min(max(radius^2 - re(z), -cos(im(z))), min(640 - abs(re(z)), 1e8 - abs(im(z))))";
  const test = { sin: "imag", cos: "imag", cosxx: "imag", sinh: "real", cosh: "real", exp: "real" }[name] ?? "or";
  return `radius - ${BAILOUT_TESTS.get(test)}`;
}
