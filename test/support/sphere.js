// The projections by solid geometry, with none of the Möbius maps that the product uses.

const radians = (degrees) => (degrees * Math.PI) / 180;

function rotated([a, b], angle) {
  return [a * Math.cos(angle) - b * Math.sin(angle), a * Math.sin(angle) + b * Math.cos(angle)];
}

/**
 * The unit vector that a position in the picture shows, or undefined on the background. Its parts are along the flat
 * picture's right and up, and toward the pole at `center`.
 */
export function directionAt({ projection, tilt = 0 }, { width, height }, [x, y]) {
  if (projection === "equirectangular") {
    const longitude = 2 * Math.PI * (x / width - 0.5);
    const latitude = Math.PI * (0.5 - y / height);
    const [ahead, across] = rotated([Math.cos(latitude), 0], -longitude);
    const [right, pole] = rotated([ahead, -Math.sin(latitude)], radians(tilt));
    return [right, across, pole];
  }
  const radius = ((projection === "sphere" ? 0.92 : 1) * Math.min(width, height)) / 2;
  const right = (x - width / 2) / radius;
  const up = (height / 2 - y) / radius;
  const size = Math.hypot(right, up);
  if (size > 1) return undefined;
  const angle = projection === "sphere" ? Math.asin(size) : (size * Math.PI) / 2;
  const factor = Math.sin(angle) / size;
  const tipped = rotated([up * factor, Math.cos(angle)], radians(projection === "sphere" ? tilt : -tilt));
  return [right * factor, ...tipped];
}

/** The w of a flat picture's point, where the edge of the disc that fits the picture is 1 from the middle. */
export function cameraPoint({ center = [0, 0], zoom = 1, rotation = 0, flip }, [right, up]) {
  const [re, im] = rotated([right, flip ? -up : up], radians(rotation));
  return [center[0] + (2 / zoom) * re, center[1] + (2 / zoom) * im];
}

/** The w of a unit vector, by stereographic projection. */
export const pointOfDirection = (scene, [right, up, pole]) => cameraPoint(scene, [right / (1 + pole), up / (1 + pole)]);
