const NEPERS_PER_DB = Math.LN10 / 20;
const RADIANS_PER_DEGREE = Math.PI / 180;

/** The sine of each whole degree from 0 to 449, built from one quadrant so that 90 and 180 degrees are exact. */
const SINES = /* @__PURE__ */ Float64Array.from({ length: 450 }, (_, degrees) => {
  const folded = 90 - Math.abs((degrees % 180) - 90);
  return (degrees % 360 > 180 ? -1 : 1) * Math.sin(folded * RADIANS_PER_DEGREE);
});

/**
 * Turns (magnitude, degrees) pairs into (re, im) in place. A whole degree comes from a table and the rest from a
 * short series, which is as accurate as Math.sin and Math.cos and several times faster.
 */
export function polarToRectangular(values: Float64Array, isDb: boolean): void {
  const [sines, nepersPerDb, radiansPerDegree] = [SINES, NEPERS_PER_DB, RADIANS_PER_DEGREE];
  for (let at = 0; at < values.length; at += 2) {
    const magnitude = isDb ? Math.exp(values[at] * nepersPerDb) : values[at];
    const degrees = Math.abs(values[at + 1]) <= 360 ? values[at + 1] : values[at + 1] % 360;
    const whole = Math.floor(degrees + 0.5);
    const rest = (degrees - whole) * radiansPerDegree;
    const square = rest * rest;
    const restSine = rest + rest * square * (square * (1 / 120) - 1 / 6);
    const restCosineLessOne = square * (square * (1 / 24 - square * (1 / 720)) - 0.5);
    const index = ((whole + 360) | 0) % 360;
    const sine = sines[index];
    const cosine = sines[index + 90];
    values[at] = magnitude * (cosine + (cosine * restCosineLessOne - sine * restSine));
    values[at + 1] = magnitude * (sine + (sine * restCosineLessOne + cosine * restSine));
  }
}
