// Copies a field that was stored with FIELD_LANES lanes into one of LANES lanes.
#include "iterate/store-field.glsl"
#include "shade/load-field.glsl"

void main() { storeField(loadField(ownPixel())); }
