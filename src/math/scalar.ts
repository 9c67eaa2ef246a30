export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function mix(from: number, to: number, amount: number): number {
  return from + (to - from) * amount;
}

export function smoothstep(u: number): number {
  return u * u * (3 - 2 * u);
}

/** The floored remainder, which unlike `%` is never negative for a positive period. */
export function modulo(value: number, period: number): number {
  return value - Math.floor(value / period) * period;
}
