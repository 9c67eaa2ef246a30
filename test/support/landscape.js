// A landscape's camera and land as docs/landscapes.md states them, with plain vectors and a ray marcher.

/** The eye, and the direction of the ray through a place on the screen, which is in half heights with y up. */
export function rayOf({ tilt, terrain = 0 }, [x, y]) {
  const angle = (tilt * Math.PI) / 180;
  const focal = 1.8 / Math.sin(angle) ** 2;
  const forward = [0, Math.sin(angle), -Math.cos(angle)];
  const up = [0, Math.cos(angle), Math.sin(angle)];
  const eye = forward.map((part) => -focal * part);
  const lowest = 0.35 + Math.max(-0.5 * terrain, 0);
  if (eye[2] < 2 * lowest) eye[2] = lowest + eye[2] ** 2 / (4 * lowest);
  const direction = [0, 1, 2].map((axis) => focal * forward[axis] + y * up[axis] + (axis === 0 ? x : 0));
  return { eye, direction: direction.map((part) => part / Math.hypot(...direction)) };
}

/** The height of ground whose estimated distance from the set is `distance` half heights. */
export const heightOf = ({ terrain, terrainWidth = 1 }, distance) =>
  (-0.5 * terrain * distance) / (distance + 0.3 * terrainWidth);

/** The first point [x, y] at which a ray is under the ground, to within a step. Undefined if there is none nearby. */
export function march({ eye, direction }, heightAt, highest) {
  if (direction[2] >= 0) return undefined;
  const start = (highest - eye[2]) / direction[2];
  for (let step = 0; step < 1500; step++) {
    const length = start + 0.004 * step;
    const x = eye[0] + length * direction[0];
    const y = eye[1] + length * direction[1];
    if (eye[2] + length * direction[2] <= heightAt(x, y)) return [x, y];
  }
  return undefined;
}
