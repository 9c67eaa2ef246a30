// What the averages along an orbit have in common. Each step weighs AVERAGE_MEMORY times as much as the next.

// The weight that is left to a sum after so many more steps.
lanes decayOver(lanes steps) { return exp2(steps * log2(AVERAGE_MEMORY)); }

// Divides the sum of so many steps by the sum of their weights.
lanes meanOfSteps(lanes sum, lanes steps) { return sum * (1.0 - AVERAGE_MEMORY) / (1.0 - decayOver(max(steps, 1.0))); }

// The mean at an orbit's end, with no seam between two counts, from the sums without and with the last step.
lanes smoothMean(OrbitEnd end, lanes earlySum, lanes lateSum) {
  lanes early = meanOfSteps(earlySum, end.count - 1.0);
  return choose(end.hasAfter, mix(early, meanOfSteps(lateSum, end.count), end.afterWeight), early);
}

// The mean of a whole orbit, from the sum of its first steps and the mean of the rest.
lanes joinedMean(lanes sum, lanes steps, lanes restMean, lanes restSteps) {
  lanes earlyWeight = decayOver(restSteps);
  return mix(restMean, sum * (1.0 - AVERAGE_MEMORY), earlyWeight) / (1.0 - earlyWeight * decayOver(max(steps, 1.0)));
}

// The orbit before its last step, but with the z after that step, shortened if its square would overflow.
Orbit withEscapedZ(OrbitEnd end) {
  Orbit orbit = end.before;
  orbit.z = scale(end.after.z, 1e18 / max(largerPart(end.after.z), 1e18));
  return orbit;
}
