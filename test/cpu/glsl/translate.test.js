import { expect, test } from "vitest";
import { ShaderRunner } from "../../../src/cpu/shader-runner.ts";

/** What a shader writes to `result` for the pixel in column 1 of row 2. */
function run(body, before = "") {
  const formula = `${before}\nout vec4 result;\nvoid main() { ${body} }`;
  const band = { width: 2, height: 3, firstRow: 2, rows: 1 };
  const [{ texels }] = new ShaderRunner({}).draw({ files: ["(formula)"], defines: {}, formula }, band, {
    given: [5, 6],
  });
  return [...texels.slice(4)];
}

test.each([
  [
    "precedence",
    "result = vec4(1.0 - 2.0 - 3.0 * -4.0, false || true ? 1.0 : 2.0, 1 | 1 << 3 & 12, -7 / 2);",
    [11, 1, 9, -3],
  ],
  ["a swap by swizzle", "result = vec4(1.0, 2.0, 3.0, 4.0); result.xy = result.yx; result.zw *= 2.0;", [2, 1, 6, 8]],
  [
    "integers that wrap",
    "uint big = 4000000000u; result = vec4(big + big, big * 3u, big >> 31, int(-2.7));",
    [3705032704, 3410065408, 1, -2],
  ],
  [
    "loops",
    "do { result.x += 1.0; } while (false); while (true) { result.y += 1.0; if (result.y > 2.5) break; }",
    [1, 3, 0, 0],
  ],
  ["mod, step and sign", "result = vec4(mod(-1.0, 3.0), step(2.0, vec2(1.0, 2.0)), sign(-4.0));", [2, 0, 1, -1]],
  ["rounding", "result = vec4(round(1.6), ceil(1.2), trunc(-1.7), inversesqrt(4.0));", [2, 2, -1, 0.5]],
  [
    "lengths and angles",
    "result = vec4(length(vec2(3.0, 4.0)), distance(vec2(1.0), vec2(6.0, 13.0)), atan(0.0, -1.0), atan(1.0));",
    [5, 13, Math.PI, Math.PI / 4],
  ],
  ["a shadowed name", "float x = 1.0; { float x = 2.0; result.y = x; } result.x = x;", [1, 2, 0, 0]],
  ["gl_FragCoord", "result.xy = gl_FragCoord.xy;", [1.5, 2.5, 0, 0]],
])("translates %s", (_, body, expected) => {
  expect(run(body)).toEqual(expected);
});

test("an argument is passed by value, unless it is inout", () => {
  const before =
    "struct Pair { float a; vec2 b; }; void add(inout Pair to, Pair from) { to.a += from.b.y; to.b += from.a; }";
  expect(run("Pair p = Pair(1.0, vec2(2.0, 3.0)); add(p, p); result = vec4(p.a, p.b, 0.0);", before)).toEqual([
    4, 3, 4, 0,
  ]);
});

test("overloads, early returns and uniforms are translated", () => {
  const before = `uniform vec2 given; uniform float missing;
    float f(float x) { if (x < 0.0) return -1.0; return x; }
    float f(vec2 x) { return x.y; }`;
  expect(run("result = vec4(f(-3.0), f(3.0), f(given), missing);", before)).toEqual([-1, 3, 6, 0]);
});

test("unsupported GLSL is refused by name", () => {
  expect(() => run("result.x = dFdx(1.0);")).toThrow("The CPU engine has no dFdx(float).");
  expect(() => run("mat2 m;")).toThrow("no GLSL type mat2");
});
