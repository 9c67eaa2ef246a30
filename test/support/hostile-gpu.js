// Makes a page's WebGL2 behave as real drivers may, within what the specifications allow or what drivers are known to do.

/** ANGLE on Metal: a boolean `mix` is a weighted sum, and whatever GLSL leaves undefined is NaN. */
export const DESKTOP = { name: "Hostile desktop GPU", undefinedIsNaN: true, lateness: 3 };

/** A phone: no infinity, NaN or denormals, no float blending or filtering, and the least limits of WebGL2. */
export const PHONE = {
  name: "Hostile phone GPU",
  saturates: true,
  lateness: 3,
  bitsPerPixel: 256,
  missingExtensions: ["EXT_float_blend", "OES_texture_float_linear", "EXT_disjoint_timer_query_webgl2"],
  limits: {
    MAX_DRAW_BUFFERS: 4,
    MAX_COLOR_ATTACHMENTS: 4,
    MAX_TEXTURE_SIZE: 2048,
    MAX_RENDERBUFFER_SIZE: 2048,
    MAX_TEXTURE_IMAGE_UNITS: 16,
    MAX_FRAGMENT_UNIFORM_VECTORS: 224,
  },
};

/**
 * Runs in the page, by `evaluateOnNewDocument`, so it uses nothing from outside itself. Passing a limit throws, where a
 * driver would only draw nothing. Besides the fields above, a profile may have `miscompiles`, a pair of texts of which
 * the second replaces the first in every shader, and `ignores`, a capability that `enable` leaves off.
 */
export function makeGpuHostile(profile) {
  const GL = WebGL2RenderingContext;
  const limits = profile.limits ?? {};
  const wrap = (name, wrapper) => {
    const original = GL.prototype[name];
    GL.prototype[name] = function (...args) {
      return wrapper.call(this, (...changed) => original.apply(this, changed.length > 0 ? changed : args), ...args);
    };
  };
  const assertWithin = (value, name) => {
    if (value > limits[name]) throw new Error(`${value} is past ${name}, which is ${limits[name]}.`);
  };

  // Shaders. GLSL ES cannot overload a built-in function, so macros rename the calls.
  const TYPES = ["float", "vec2", "vec3", "vec4"];
  const forEachType = (declare) => TYPES.map((type, index) => declare(type, index ? `bvec${index + 1}` : "bool"));
  /** A scalar function of `parameters`, and its overloads for vectors. */
  const componentwise = (name, parameters, body) =>
    TYPES.map((type, index) => {
      const parts = [..."xyzw".slice(0, index + 1)].map(
        (part) => `${name}(${parameters.map((each) => `${each}.${part}`)})`,
      );
      return `${type} ${name}(${parameters.map((each) => `${type} ${each}`)}) { return ${index ? `${type}(${parts})` : body}; }`;
    });
  /** Overloads in which the parameters `scalars` are floats beside vectors. */
  const broadcast = (name, parameters, scalars) =>
    TYPES.slice(1).map((type) => {
      const declared = parameters.map((each) => `${scalars.includes(each) ? "float" : type} ${each}`);
      return `${type} ${name}(${declared}) { return ${name}(${parameters.map((each) => `${type}(${each})`)}); }`;
    });
  const forIntegers = (name, builtIn, parameters) =>
    ["int", "ivec2"].flatMap((type) =>
      [...new Set([type, "int"])].map((rest) => {
        const declared = parameters.map((each, index) => `${index ? rest : type} ${each}`);
        return `${type} ${name}(${declared}) { return ${builtIn}(${parameters}); }`;
      }),
    );
  const UNDEFINED_WHERE = {
    pow: [["x", "y"], "x < 0.0 || (x == 0.0 && y <= 0.0)"],
    atan: [["y", "x"], "x == 0.0 && y == 0.0"],
    sqrt: [["x"], "x < 0.0"],
    inversesqrt: [["x"], "x <= 0.0"],
    log: [["x"], "x <= 0.0"],
    log2: [["x"], "x <= 0.0"],
    min: [["x", "y"], "isBad(x) || isBad(y)", ["y"]],
    max: [["x", "y"], "isBad(x) || isBad(y)", ["y"]],
    clamp: [["x", "low", "high"], "isBad(x) || low > high", ["low", "high"]],
    smoothstep: [["low", "high", "x"], "isBad(x) || low >= high", ["low", "high"]],
  };
  const prelude = [
    // This uniform is never set. Without it the compiler would turn the weighted sum back into a select.
    "uniform float hostileZero;",
    "bool isBad(float x) { return (floatBitsToUint(x) & 0x7fffffffu) > 0x7f800000u; }",
    ...forEachType((type, mask) => {
      const weight = `(${type}(m) + hostileZero)`;
      return `${type} hostile_mix(${type} a, ${type} b, ${mask} m) { return a * (1.0 - ${weight}) + b * ${weight}; }`;
    }),
    ...forEachType((type) => `${type} hostile_mix(${type} a, ${type} b, ${type} t) { return mix(a, b, t); }`),
    ...broadcast("hostile_mix", ["a", "b", "t"], ["t"]),
    ...Object.entries(UNDEFINED_WHERE).flatMap(([name, [parameters, condition, scalars]]) => {
      const nonsense = profile.undefinedIsNaN ? "uintBitsToFloat(0x7fc00000u + uint(hostileZero))" : "hostileZero";
      return [
        ...componentwise(`hostile_${name}`, parameters, `${condition} ? ${nonsense} : ${name}(${parameters})`),
        ...(scalars ? broadcast(`hostile_${name}`, parameters, scalars) : []),
        ...(scalars && name !== "smoothstep" ? forIntegers(`hostile_${name}`, name, parameters) : []),
      ];
    }),
    ...["mix", ...Object.keys(UNDEFINED_WHERE)].map((name) => `#define ${name} hostile_${name}`),
    // Infinity less one in its last bit is the largest float.
    "float finite(float x) { uint size = floatBitsToUint(x) & 0x7fffffffu;",
    "  return size - 0x800000u > 0x7f000000u ? 0.0 : uintBitsToFloat(floatBitsToUint(x) - uint(size == 0x7f800000u)); }",
    "vec4 finite(vec4 x) { return vec4(finite(x.x), finite(x.y), finite(x.z), finite(x.w)); }",
  ].join("\n");

  /** Takes infinity, NaN and denormals out of each real variable that is declared, and each complex number that is made. */
  const saturated = (text) =>
    text
      .replace(/^( +(?:lanes|float) \w+ = )([^;\n]+);$/gm, "$1finite($2);")
      .replace(/^struct Complex \{[^}]*\};$/m, "$&\n#define Complex(re, im) Complex(finite(re), finite(im))");

  wrap("shaderSource", (call, shader, source) => {
    if (source.includes("gl_Position")) return call();
    const miscompiled = profile.miscompiles ? source.replaceAll(...profile.miscompiles) : source;
    if (!profile.saturates && !profile.undefinedIsNaN) return call(shader, miscompiled);
    const text = profile.saturates ? saturated(miscompiled) : miscompiled;
    return call(shader, text.replace("precision highp sampler2D;", `$&\n${prelude}`));
  });

  // Limits and extensions.
  const UNMASKED_RENDERER = 0x9246;
  const COMPLETION_STATUS = 0x91b1;
  wrap("getParameter", (call, name) => {
    if (name === UNMASKED_RENDERER) return profile.name;
    return Object.entries(limits).find(([limit]) => GL[limit] === name)?.[1] ?? call();
  });
  wrap("getExtension", (call, name) => {
    if (profile.missingExtensions?.includes(name)) return null;
    return name === "KHR_parallel_shader_compile" ? { COMPLETION_STATUS_KHR: COMPLETION_STATUS } : call();
  });
  wrap("enable", (call, capability) => capability === GL[profile.ignores] || call());

  const formats = new WeakMap();
  const attachments = new WeakMap();
  const noteTexture = (gl, format, width, height) => {
    assertWithin(Math.max(width, height), "MAX_TEXTURE_SIZE");
    formats.set(gl.getParameter(GL.TEXTURE_BINDING_2D), format);
  };
  wrap("texImage2D", function (call, _target, _level, format, ...rest) {
    const [width, height] = rest.length > 3 ? rest : [rest[2].width, rest[2].height];
    noteTexture(this, format, width, height);
    return call();
  });
  wrap("texStorage2D", function (call, _target, _levels, format, width, height) {
    noteTexture(this, format, width, height);
    return call();
  });
  wrap("activeTexture", (call, unit) => {
    assertWithin(unit - GL.TEXTURE0 + 1, "MAX_TEXTURE_IMAGE_UNITS");
    return call();
  });
  wrap("framebufferTexture2D", function (call, _target, attachment, _kind, texture) {
    assertWithin(attachment - GL.COLOR_ATTACHMENT0 + 1, "MAX_COLOR_ATTACHMENTS");
    const framebuffer = this.getParameter(GL.FRAMEBUFFER_BINDING);
    attachments.set(framebuffer, { ...attachments.get(framebuffer), [attachment]: texture });
    return call();
  });
  const boundFormats = (gl) =>
    Object.values(attachments.get(gl.getParameter(GL.FRAMEBUFFER_BINDING)) ?? {})
      .filter(Boolean)
      .map((texture) => formats.get(texture));
  const BITS = { [GL.RGBA32F]: 128, [GL.RGBA32UI]: 128, [GL.RGBA16F]: 64 };
  const hasTooManyBits = (gl) =>
    boundFormats(gl).reduce((bits, format) => bits + (BITS[format] ?? 32), 0) > profile.bitsPerPixel;
  wrap("checkFramebufferStatus", function (call) {
    return hasTooManyBits(this) ? GL.FRAMEBUFFER_UNSUPPORTED : call();
  });
  wrap("drawArrays", function (call) {
    if (hasTooManyBits(this)) throw new Error(`A draw writes more than ${profile.bitsPerPixel} bits a pixel.`);
    // Chromium turns EXT_float_blend on together with EXT_color_buffer_float, so hiding it is not enough.
    const blendsFloats = this.isEnabled(GL.BLEND) && boundFormats(this).includes(GL.RGBA32F);
    if (blendsFloats && !this.getExtension("EXT_float_blend")) throw new Error("A draw blends 32-bit floats.");
    return call();
  });
  wrap("getActiveUniform", (call, _program, index) => {
    const uniform = call();
    // At worst each uniform takes a vector of its own.
    assertWithin(index + uniform.size, "MAX_FRAGMENT_UNIFORM_VECTORS");
    // The program must not learn of the extra uniform, so it is passed off as one of GL's own.
    return uniform.name === "hostileZero" ? { name: "gl_hostileZero", size: 1, type: uniform.type } : uniform;
  });

  // A slow compile, a late query and a late fence: each says "not yet" to its first few polls.
  const polls = new WeakMap();
  const isLate = (object) => polls.set(object, (polls.get(object) ?? 0) + 1).get(object) <= (profile.lateness ?? 0);
  wrap("getProgramParameter", (call, program, name) => (name === COMPLETION_STATUS ? !isLate(program) : call()));
  wrap("getQueryParameter", (call, query, name) => {
    if (name === GL.QUERY_RESULT_AVAILABLE) return !isLate(query) && call();
    return (polls.get(query) ?? 0) > (profile.lateness ?? 0) ? call() : 0;
  });
  wrap("clientWaitSync", (call, sync) => (isLate(sync) ? GL.TIMEOUT_EXPIRED : call()));
}

/** A browser's environment in which llvmpipe skips its optimiser, which is most of the cost of a small picture. */
export const UNOPTIMISED = { GALLIVM_PERF: "nopt" };
