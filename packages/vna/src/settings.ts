import { InstrumentError } from '@arraylab/scpi';
import type { Band, Driver, Sweep } from './driver';
import { countTo } from './parameters';
import { checkSegments, segmentFrequencies } from './segments';
import type { SweepSettings } from './vna';

/** Port numbers of two digits change the names of the S-parameters, in a way not known for every family. */
const HIGHEST_PORT = 9;
/** Instruments round frequencies to a hertz or so. Anything more is a different sweep. */
const ROUNDING_HZ = 1;
const ROUNDING_FRACTION = 1e-9;
/** No analyzer reaches this, so a higher frequency is a damaged reply. */
const HIGHEST_HZ = 1e13;

export function formatHz(frequencyHz: number): string {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(frequencyHz) / 3) || 0));
  return `${Number((frequencyHz / 1000 ** step).toPrecision(12))} ${['Hz', 'kHz', 'MHz', 'GHz'][step]}`;
}

export const describeRange = (startHz: number, stopHz: number, points: number): string =>
  `${points} points from ${formatHz(startHz)} to ${formatHz(stopHz)}`;

export const describeAxis = (axis: Float64Array): string =>
  describeRange(axis[0], axis[axis.length - 1], axis.length);

/** Refuses, before anything is sent, what no instrument or not this one can sweep. */
export function checkSettings(settings: SweepSettings, driver: Driver, label: string): Sweep {
  const { portCount, limits, highestPort = HIGHEST_PORT } = driver;
  const { startHz, stopHz, points, ifBandwidthHz, powerDbm, averages = 1 } = settings;
  const { ports = settings.testPorts?.length ?? 2 } = settings;
  const requireSetting = (holds: boolean, problem: string): void => {
    if (!holds) throw new InstrumentError('BAD_SETTING', `${problem}.`);
  };
  for (const [name, value] of Object.entries({ startHz, stopHz })) {
    requireSetting(
      Number.isFinite(value) && value >= 0,
      `${name} must be a frequency in hertz, not ${value}`,
    );
  }
  for (const [name, value] of Object.entries({ points, averages, ports })) {
    requireSetting(
      Number.isSafeInteger(value) && value > 0,
      `${name} must be a whole number from 1, not ${value}`,
    );
  }
  const hasBandwidth = ifBandwidthHz === undefined || (Number.isFinite(ifBandwidthHz) && ifBandwidthHz > 0);
  requireSetting(hasBandwidth, `ifBandwidthHz must be a number above 0, not ${ifBandwidthHz}`);
  requireSetting(Number.isFinite(powerDbm ?? 0), `powerDbm must be a number, not ${powerDbm}`);
  requireSetting(
    startHz <= stopHz,
    `The sweep starts at ${formatHz(startHz)}, above its stop at ${formatHz(stopHz)}`,
  );
  requireSetting(
    points > 1 || startHz === stopHz,
    'A sweep of one point must start and stop at the same frequency',
  );

  const { minHz = 0, maxHz = Infinity, maxPoints = Infinity, maxAverages = Infinity } = limits;
  const within = (holds: boolean, limit: string, asked: string | number): void =>
    requireSetting(holds, `The ${label} ${limit}, but ${asked} was asked for. Change the sweep`);
  within(ports <= portCount, `has ${portCount} ports`, `a sweep of ${ports}`);
  const testPorts = Array.from(settings.testPorts ?? countTo(ports));
  requireSetting(
    testPorts.length === ports &&
      testPorts.every((port, index) => Number.isInteger(port) && port > (testPorts[index - 1] ?? 0)),
    `testPorts must be ${ports} port numbers in ascending order, not ${String(settings.testPorts)}`,
  );
  const lastPort = testPorts[ports - 1];
  within(lastPort <= portCount, `has ${portCount} ports`, `port ${lastPort}`);
  within(lastPort <= highestPort, `can be swept on ${highestPort} ports at most`, `port ${lastPort}`);
  within(startHz >= minHz, `starts at ${formatHz(minHz)}`, formatHz(startHz));
  within(stopHz <= maxHz, `stops at ${formatHz(maxHz)}`, formatHz(stopHz));
  within(points <= maxPoints, `sweeps ${maxPoints} points at most`, points);
  within(averages <= maxAverages, `averages ${maxAverages} sweeps at most`, averages);

  // Not every family takes a single point, but all take two at one frequency.
  return {
    startHz,
    stopHz,
    points: Math.max(points, 2),
    segments: checkSegments(settings, driver.maxSegments, label),
    ifBandwidthHz,
    powerDbm,
    averages,
    ports,
    testPorts,
  };
}

function isLinear(axis: Float64Array, startHz: number, stopHz: number): boolean {
  const stepHz = (stopHz - startHz) / (axis.length - 1 || 1);
  const toleranceHz = ROUNDING_HZ + ROUNDING_FRACTION * stopHz;
  return axis.every((frequencyHz, index) => Math.abs(frequencyHz - startHz - index * stepHz) <= toleranceHz);
}

function checkSegmentedAxis(askedHz: readonly number[], axis: Float64Array, label: string): void {
  const moved = askedHz.findIndex(
    (hz, point) => !(Math.abs(axis[point] - hz) <= ROUNDING_HZ + ROUNDING_FRACTION * hz),
  );
  if (axis.length === askedHz.length && moved < 0) return;
  const found =
    axis.length === askedHz.length
      ? `${formatHz(axis[moved])} in place of ${formatHz(askedHz[moved])}`
      : `${axis.length} points in place of ${askedHz.length}`;
  const problem = `The ${label} was asked for a segmented sweep, but has set ${found}.`;
  throw new InstrumentError('BAD_SETTING', `${problem} Keep the sweep within its limits.`);
}

/** Instruments clamp a range or a point count without a word, and the data would then pass for what was asked. */
export function checkAxis(sweep: Sweep, axis: Float64Array, label: string): void {
  const { startHz, stopHz, points, segments } = sweep;
  if (segments) return checkSegmentedAxis(segmentFrequencies(segments), axis, label);
  if (axis.length === points && isLinear(axis, startHz, stopHz)) return;
  const lastHz = axis[axis.length - 1];
  if (!(lastHz < HIGHEST_HZ) || !isLinear(axis, axis[0], lastHz)) {
    const problem = `The ${label} sent a frequency axis that is not evenly spaced, for a linear sweep.`;
    throw new InstrumentError('BAD_DATA', `${problem} Check its link, and set it up again.`);
  }
  throw new InstrumentError(
    'BAD_SETTING',
    `The ${label} was asked for ${describeRange(startHz, stopHz, points)}, but has set ` +
      `${describeAxis(axis)}. Keep the sweep within its limits.`,
  );
}

/** For an analyzer that would carry its error terms beyond the band of the recalled state, with correction still on. */
export function checkBand(sweep: Band, { startHz, stopHz }: Band, label: string): void {
  if (sweep.startHz >= startHz - ROUNDING_HZ && sweep.stopHz <= stopHz + ROUNDING_HZ) return;
  throw new InstrumentError(
    'BAD_SETTING',
    `The state recalled on the ${label} covers ${formatHz(startHz)} to ${formatHz(stopHz)}, but the sweep is ` +
      `${formatHz(sweep.startHz)} to ${formatHz(sweep.stopHz)}. Sweep within the calibrated band, or calibrate a wider one.`,
  );
}

/** Whether the frequencies differ and nothing else does, not even the sweep type. */
export const differsOnlyInRange = (a: Sweep, b: Sweep): boolean =>
  (['ifBandwidthHz', 'powerDbm', 'averages', 'ports'] as const).every((key) => a[key] === b[key]) &&
  a.testPorts.join() === b.testPorts.join() &&
  !a.segments === !b.segments &&
  ((['startHz', 'stopHz', 'points'] as const).some((key) => a[key] !== b[key]) ||
    JSON.stringify(a.segments) !== JSON.stringify(b.segments));
