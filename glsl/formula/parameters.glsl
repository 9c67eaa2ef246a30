// What a compiled formula may read besides z and c.
uniform float freeP;
uniform float freeQ;
uniform float freeR;
uniform vec2 freeA;
uniform vec2 freeB;
uniform float notFinite;
