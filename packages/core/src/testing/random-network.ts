import { uniformReference, wavenumberRadPerM } from '../index';

/** Repeatable numbers from 0 to 1. */
export function seededRandom(seed) {
  let state = seed * 7919 + 13;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export const seededGaussian = (random) =>
  Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

/** A non-reciprocal matrix whose couplings fall with distance, with phases that turn as their delays do. */
export function randomPoint({ ports }, frequencyHz, seed, scale = 0.1) {
  const random = seededRandom(seed);
  const size = ports.at(-1).port;
  const data = new Float64Array(2 * size * size);
  for (const to of ports) {
    for (const from of ports) {
      const distanceM = Math.hypot(to.xM - from.xM, to.yM - from.yM);
      const magnitude = (scale * (0.5 + random())) / (1 + distanceM / 0.05) ** 1.5;
      const phase = 2 * Math.PI * random() - wavenumberRadPerM(frequencyHz) * (1.1 * distanceM + 0.1);
      data.set(
        [magnitude * Math.cos(phase), magnitude * Math.sin(phase)],
        2 * ((to.port - 1) * size + from.port - 1),
      );
    }
  }
  return { frequencyHz, s: { size, data }, referenceOhms: uniformReference(size, 50) };
}

/** Moves each port to where `move` says. */
export const movePorts = (map, move) => ({
  ...map,
  ports: map.ports.map((port) => ({ ...port, ...move(port) })),
});

export const rotated = (map, angleRad) =>
  movePorts(map, ({ xM, yM }) => ({
    xM: xM * Math.cos(angleRad) - yM * Math.sin(angleRad) - 0.3,
    yM: xM * Math.sin(angleRad) + yM * Math.cos(angleRad) + 0.1,
  }));

export const scattered = (map) =>
  movePorts(map, ({ xM, yM, column, row }) => ({
    xM: xM + 0.012 * Math.sin(7 * column + 3 * row * row),
    yM: yM + 0.012 * Math.cos(5 * column * column + row),
  }));
