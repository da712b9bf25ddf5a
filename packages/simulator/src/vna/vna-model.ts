import type { Faults } from '../faults/faults';
import type { Chamber } from '../physics/chamber';
import { RECEIVER_NOISE_RMS } from '../physics/hardware';
import { Random } from '../physics/random';
import { portsUpTo } from '../ports';
import { ScpiError } from '../scpi/errors';
import { Status } from '../scpi/status';
import { addRawErrors, averageIn } from './acquisition';
import type { Acquisition } from './acquisition';
import type { FamilyTraits } from './family-traits';
import { Leftovers } from './leftovers';
import { presetSettings } from './settings';
import type { DataFormat, Segment, VnaSettings } from './settings';
import { requireReach, stimulusOf } from './stimulus';
import { SweepTimer } from './sweep-timer';
import { Traces } from './traces';
import type { Parameter } from './traces';

/** SCPI's marker for a value that is not a number. */
const NOT_A_NUMBER = 9.91e37;

export interface VnaModelOptions {
  readonly identity: string;
  readonly sweepMs: number;
  /** Whether it starts with a calibration at the cable ends, without which its readings are raw. */
  readonly isCalibrated: boolean;
  /** The channel that has that calibration, in the stored states too. By default 1. */
  readonly channel?: number;
  /** The calibrations and states that it has stored, by name without folder or extension. */
  readonly storedNames: readonly string[];
}

/** One channel of a network analyzer, apart from its commands. Channel 1 also holds what belongs to the whole analyzer. */
export class VnaModel {
  /** Channel 1, whose RF switch and trigger settings are those of every channel. */
  readonly first: VnaModel;
  /** The channels that exist, by number. */
  readonly channels: Map<number, VnaModel>;
  readonly status: Status;
  readonly timer = new SweepTimer();
  readonly traces: Traces;
  readonly portCount: number;
  readonly faults: Faults;
  readonly counts: { sweeps: number; sweepSeconds: number; presets: number };
  settings!: VnaSettings;
  readonly format: DataFormat;
  leftovers!: Leftovers;
  /** The number of sweeps in the running average. */
  averaged = 0;
  /** The name last recalled, as it was sent. */
  recalled?: string;
  private acquisition?: Acquisition;
  private axis?: Float64Array;
  private readonly noise: Random;

  constructor(
    readonly dialect: FamilyTraits,
    readonly chamber: Chamber,
    readonly options: VnaModelOptions,
    first?: VnaModel,
    readonly number = 1,
  ) {
    this.first = first ?? this;
    this.channels = first?.channels ?? new Map([[1, this]]);
    this.status = first?.status ?? new Status();
    this.counts = first?.counts ?? { sweeps: 0, sweepSeconds: 0, presets: 0 };
    this.format = first?.format ?? { bits: 'ascii', littleEndian: dialect.littleEndian ?? false };
    const { vnaPorts, faults, seed } = chamber.parts;
    this.portCount = vnaPorts;
    this.faults = faults;
    this.traces = new Traces(vnaPorts);
    this.noise = first?.noise ?? new Random(seed, 'trace noise');
    this.preset();
    if (!first) this.openSavedChannel(options.isCalibrated);
  }

  /** The channel that the bench was set up on, while that exists. */
  get saved(): VnaModel {
    return this.channels.get(this.options.channel ?? 1) ?? this.first;
  }

  /** A channel, which is made with preset settings and no calibration if it is missing. */
  open(number: number): VnaModel {
    if (number > (this.dialect.channels?.most ?? 1))
      throw new ScpiError(-114, `there is no channel ${number}`);
    if (!this.channels.has(number))
      this.channels.set(number, new VnaModel(this.dialect, this.chamber, this.options, this.first, number));
    return this.channels.get(number)!;
  }

  private openSavedChannel(isCalibrated: boolean): VnaModel {
    const channel = this.open(this.options.channel ?? 1);
    if (channel.number > 1) this.first.leftovers.set('displayedChannels', 0, channel.number);
    if (isCalibrated) channel.settings.correction = 'on';
    return channel;
  }

  /** Discards the settings, the traces and the active correction. On channel 1 it also removes the other channels. */
  preset(): void {
    const { network } = this.chamber.parts;
    for (const channel of this.number === 1 ? this.channels.values() : []) {
      channel.timer.abort();
      if (channel !== this) this.channels.delete(channel.number);
    }
    this.settings = { ...presetSettings(network.minHz, network.maxHz), ...this.dialect.presetSettings };
    this.leftovers = new Leftovers();
    this.traces.remove(() => true);
    const isEmpty = this.number > 1 && this.dialect.channels?.startsEmpty;
    for (const [name, parameter] of isEmpty ? [] : Object.entries(this.dialect.presetTraces)) {
      this.traces.add(name, this.traces.parse(parameter));
    }
    this.discardData();
  }

  reset(): void {
    this.preset();
    Object.assign(this.format, { bits: 'ascii', littleEndian: this.dialect.littleEndian ?? false });
  }

  /** Changes the frequencies swept. An end that the other passes is pushed along, as on the front panel. */
  setStimulus(change: Partial<Pick<VnaSettings, 'startHz' | 'stopHz' | 'points' | 'sweepType'>>): void {
    requireReach(this.chamber, [change.startHz, change.stopHz], change.points);
    if (change.sweepType === 'SEGM' && this.settings.segments.length === 0)
      throw new ScpiError(-221, 'the segment table is empty');
    const before = this.settings;
    const after = { ...before, ...change };
    if (change.startHz === undefined) after.startHz = Math.min(after.startHz, after.stopHz);
    else after.stopHz = Math.max(after.startHz, after.stopHz);
    this.settings = after;
    const keys = ['startHz', 'stopHz', 'points', 'sweepType'] as const;
    if (keys.some((key) => before[key] !== after[key])) this.discardData();
    else if (!this.timer.isDone()) this.timer.abort();
  }

  /** Replaces the segment table. */
  setSegments(segments: readonly Segment[]): void {
    const points = segments.reduce((sum, segment) => sum + segment.points, 0);
    const isSwept = this.settings.sweepType === 'SEGM';
    if (points > this.dialect.points[1] || segments.some((segment) => !(segment.points >= 1)))
      throw new ScpiError(-222, 'the number of points in the segment table');
    if (isSwept && points === 0) throw new ScpiError(-221, 'the segment table is being swept');
    requireReach(
      this.chamber,
      segments.flatMap(({ startHz, stopHz }) => [startHz, stopHz]),
      points,
    );
    this.settings.segments = segments;
    if (isSwept) this.discardData();
  }

  hasStored(path: string): boolean {
    const name = path.replace(/^.*[\\/]/, '').replace(/\.\w+$/, '');
    return [name, path].some((known) => this.options.storedNames.includes(known));
  }

  /** Activates a stored calibration. With `withState` the other settings return to their presets too. */
  recall(path: string, withState: boolean): void {
    if (!this.hasStored(path)) throw new ScpiError(-256, path);
    if (withState) this.first.preset();
    const { settings } = withState ? this.openSavedChannel(true) : this;
    settings.correction = 'on';
    settings.calibrationKind = 'full';
    this.first.recalled = path;
  }

  get frequenciesHz(): Float64Array {
    return (this.axis ??= stimulusOf(this.settings));
  }

  get drivenPorts(): number[] {
    const drivesAll = this.settings.correction === 'on' && !this.dialect.drivesOnlyTracedPorts;
    return portsUpTo(this.portCount).filter(
      (port) => drivesAll || this.traces.list.some((trace) => trace.parameter.source === port),
    );
  }

  /** Starts `sweeps` sweeps in a row. The traces keep their old data until the last has ended. */
  trigger(sweeps: number, delayMs = 0): void {
    const startMs = performance.now() + delayMs;
    const { chamber, faults, settings, timer } = this;
    // A sweep that has had its time ends first; one that is still under way starts again.
    timer.isDone();
    const count = settings.averaging && settings.averageMode === 'POIN' ? settings.averageCount : sweeps;
    const durationMs = count * this.options.sweepMs;
    const connections = chamber.connections;
    const measured = this.measure();
    const drivenPorts = this.drivenPorts;
    const points = this.frequenciesHz.length;
    const isSweptHalfWay = faults.take('unswept', 'vna') !== undefined;
    const hasNan = faults.take('nan', 'vna') !== undefined;

    timer.start(faults.take('endless-sweep', 'vna') ? Infinity : startMs + durationMs, () => {
      const half = 2 * (points >> 1) * this.portCount ** 2;
      if (chamber.connections !== connections) measured.set(this.measure().subarray(half), half);
      this.average(measured, count);
      const sweptPoints = isSweptHalfWay ? points >> 1 : points;
      const invalidPoint = hasNan ? points >> 1 : undefined;
      this.acquisition = { measured, drivenPorts, sweptPoints, invalidPoint };
      this.counts.sweeps++;
      this.counts.sweepSeconds += durationMs / 1000;
      chamber.parts.climate.advance(count);
    });
  }

  /** The number of points of a parameter that the last sweep measured. */
  sweptPoints({ source }: Parameter): number {
    return this.acquisition?.drivenPorts.includes(source) ? this.acquisition.sweptPoints : 0;
  }

  /** Whether the active calibration has any terms for a parameter. */
  corrects({ receiver, source }: Parameter): boolean {
    const { correction, calibrationKind } = this.settings;
    return correction === 'on' && (calibrationKind !== 'one-port' || (receiver === 1 && source === 1));
  }

  /** A parameter as (re, im) for each point, with the processing of the trace that it is read through, if any. */
  read(parameter: Parameter, traceNumber?: number): Float64Array {
    const { acquisition, portCount, dialect } = this;
    const values = new Float64Array(2 * this.frequenciesHz.length);
    const sweptEnd = 2 * this.sweptPoints(parameter);
    values.fill(dialect.unsweptValue ?? NOT_A_NUMBER, sweptEnd);
    if (acquisition) {
      const { measured, invalidPoint } = acquisition;
      let from = 2 * ((parameter.receiver - 1) * portCount + parameter.source - 1);
      for (let at = 0; at < sweptEnd; at += 2, from += 2 * portCount * portCount) {
        values[at] = measured[from];
        values[at + 1] = measured[from + 1];
      }
      const { correction, calibrationKind } = this.settings;
      const isPartlyRaw =
        correction === 'on' && (calibrationKind === 'response' || !this.corrects(parameter));
      const hasOwnLevels = this.settings.sweepType === 'SEGM' && this.leftovers.altersSegments;
      if (isPartlyRaw || hasOwnLevels || this.leftovers.alters(parameter, traceNumber))
        addRawErrors(values.subarray(0, sweptEnd));
      if (invalidPoint !== undefined) values.fill(NOT_A_NUMBER, 2 * invalidPoint, 2 * invalidPoint + 2);
    }
    if (dialect.holdsFloat32) for (let at = 0; at < values.length; at++) values[at] = Math.fround(values[at]);
    return this.faults.take('short-trace', 'vna') ? values.subarray(0, -2) : values;
  }

  private measure(): Float64Array {
    const measured = this.chamber.measure(this.frequenciesHz);
    if (this.settings.correction !== 'on') this.chamber.addSwitchTerms?.(measured, this.frequenciesHz);
    if (!this.first.settings.rfOn) this.noise.addNoise(measured.fill(0), RECEIVER_NOISE_RMS);
    else if (this.options.isCalibrated && this.settings.correction !== 'on') addRawErrors(measured);
    return measured;
  }

  private average(measured: Float64Array, sweeps: number): void {
    const { averaging, averageCount, averageMode } = this.settings;
    const previous = averaging && averageMode !== 'POIN' ? this.acquisition?.measured : undefined;
    const before = previous ? this.averaged : 0;
    const noiseShare = averageIn(measured, previous, { before, sweeps, limit: averaging ? averageCount : 1 });
    const noiseRms = this.chamber.noiseRms(this.settings.ifBandwidthHz);
    // Averaging magnitude and phase, as a ZNB may by default, does not lower the noise floor.
    const averagesComplex = !['AUTO', 'FLAT'].includes(averageMode);
    if (noiseRms > 0) this.noise.addNoise(measured, noiseRms * (averagesComplex ? noiseShare : 1));
    this.averaged = averaging ? Math.min(before + sweeps, averageCount) : 1;
  }

  private discardData(): void {
    this.timer.abort();
    this.acquisition = undefined;
    this.axis = undefined;
    this.averaged = 0;
  }
}
