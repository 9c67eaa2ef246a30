// The uniforms that a compiled formula may read besides z and c: the scene's parameters p, q, r, a and b.
uniform float freeP;
uniform float freeQ;
uniform float freeR;
uniform vec2 freeA;
uniform vec2 freeB;
// Infinity, for which GLSL has no literal.
uniform float notFinite;
