#include "lanes/field-sample.glsl"

// The frame's pixels along one sample of the field. It is less than 1 in a zoom image, whose samples are finer.
uniform float pixelsPerSample;

// The estimated distance from the set, in the frame's pixels. A colouring that calls this must declare `needs`.
lanes pixelsFromSet(FieldSample point) { return point.setDistance * pixelsPerSample; }
