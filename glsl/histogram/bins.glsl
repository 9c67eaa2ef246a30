#include "lanes/lanes.glsl"

// The place of the iteration limit among the HISTOGRAM_BINS bins. Those after it hold the whole weight and the header.
const float LIMIT_BIN = HISTOGRAM_BINS - 5.0;

// The bins widen from the picture's least count on, as counts thin out. `axis` is that count, and the bins in a doubling.
lanes binOf(lanes count, vec2 axis) { return min(axis.y * log2(1.0 + max(count - axis.x, 0.0)), LIMIT_BIN); }
