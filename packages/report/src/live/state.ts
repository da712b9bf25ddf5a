import type { RetryRecord, RunEvent, RunRecord, SensorSample } from '@arraylab/core';
import { formatDuration, magnitudeDbAt } from '@arraylab/core/internal';
import type { LiveSnapshot } from './snapshot';

const MAX_HISTORY = 400;
const MAX_TRACE_POINTS = 401;
const LISTED = 8;

/** An evenly thinned record of a series of any length, which always ends with the latest sample. */
class History<Sample> {
  private kept: Sample[] = [];
  private latest?: Sample;
  private count = 0;
  private stride = 1;

  add(sample: Sample): void {
    this.latest = sample;
    if (this.count++ % this.stride === 0) this.kept.push(sample);
    if (this.kept.length <= MAX_HISTORY) return;
    this.kept = this.kept.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  get samples(): Sample[] {
    return this.latest && this.latest !== this.kept.at(-1) ? [...this.kept, this.latest] : this.kept;
  }
}

/** What a run's events add up to, in bounded memory. Applying one is cheap; the work is in `snapshot`. */
export class LiveState {
  revision = 0;
  wait = 0;
  phase: LiveSnapshot['phase'] = 'starting';
  private message = '';
  private simulated = false;
  private testPorts?: readonly number[];
  private portCount = 0;
  private frequenciesHz: number[] = [];
  private matrix = Buffer.alloc(0);
  private sweeps = { done: 0, total: 0 };
  private stage = { done: 0, total: 0 };
  private remainingSeconds = NaN;
  private tracePorts: readonly number[] = [];
  private trace = new Float64Array(0);
  private readonly drift = new History<RunRecord['drift'][number]>();
  private readonly sensors = new Map<string, History<SensorSample>>();
  private retries: RetryRecord[] = [];
  private retryCount = 0;
  private warnings: string[] = [];
  private isCorrected = false;
  private faults: NonNullable<LiveSnapshot['faults']> = [];
  private referenceArc: LiveSnapshot['referenceArc'];

  private get middlePoint(): number {
    return this.frequenciesHz.length >> 1;
  }

  apply(event: RunEvent): void {
    this.revision++;
    switch (event.type) {
      case 'start':
        this.simulated = event.simulated;
        this.testPorts = event.testPorts;
        this.portCount = event.portCount;
        this.frequenciesHz = Array.from(event.frequenciesHz);
        this.matrix = Buffer.alloc(event.portCount ** 2);
        this.sweeps = { done: event.doneSweeps, total: event.totalSweeps };
        return this.enter('measuring');
      case 'restored':
        return this.fill(event.ports, this.valuesOf(event), 0);
      case 'sweep': {
        const s = this.valuesOf(event);
        this.fill(event.ports, s, this.middlePoint);
        // The run may use its buffer again.
        if (this.trace.length !== s.length) this.trace = new Float64Array(s.length);
        this.trace.set(s);
        this.tracePorts = event.ports;
        this.sweeps = { done: event.doneSweeps, total: event.totalSweeps };
        this.remainingSeconds = event.remainingSeconds;
        if (this.phase === 'finishing') this.enter('measuring');
        return;
      }
      case 'fault':
      case 'fault-cleared':
        this.faults = this.faults.filter(({ ports }) => ports.join() !== event.ports.join());
        if (event.type === 'fault') this.faults = [...this.faults, event];
        // It may be of the array as it was before the mending, and the run sends it again.
        else this.referenceArc = undefined;
        return;
      case 'reference-arc':
        this.referenceArc = event;
        return;
      case 'drift':
        return this.drift.add(event);
      case 'sensor':
        if (!this.sensors.has(event.sensor)) this.sensors.set(event.sensor, new History());
        return this.sensors.get(event.sensor)?.add(event);
      case 'retry':
        this.retryCount++;
        this.retries = [event, ...this.retries].slice(0, LISTED);
        return;
      case 'warning':
        this.warnings = [...new Set([event.message, ...this.warnings])].slice(0, LISTED);
        return;
      case 'prompt':
        this.wait++;
        return this.enter('prompt', event.message);
      case 'paused':
        this.wait++;
        return this.enter('paused', event.reason);
      case 'continued':
        return this.enter('measuring');
      case 'stage':
        this.stage = { done: event.done, total: event.total };
        return this.enter('finishing', event.name);
      case 'end':
        this.remainingSeconds = NaN;
        return this.enter(event.outcome, event.message);
    }
  }

  /** Shows that a request has been heard, until the run acts on it. */
  announce(message: string): void {
    if (this.phase !== 'measuring') return;
    this.revision++;
    this.message = message;
  }

  snapshot(): LiveSnapshot {
    const { revision, phase, message, wait, simulated, portCount, retries, retryCount, warnings } = this;
    const isFinishing = phase === 'finishing';
    return {
      ...{ revision, phase, message, wait, simulated, portCount, retries, retryCount, warnings },
      ...(isFinishing ? this.stage : this.sweeps),
      remaining:
        Number.isFinite(this.remainingSeconds) && !isFinishing ? formatDuration(this.remainingSeconds) : '',
      isCorrected: this.isCorrected,
      faults: this.faults,
      referenceArc: this.referenceArc,
      matrix: this.matrix.toString('base64'),
      matrixHz: this.frequenciesHz[this.middlePoint] ?? 0,
      trace: this.latestTrace(),
      drift: this.drift.samples,
      testPorts: this.testPorts,
      sensorReadings: [...this.sensors.values()].flatMap((history) => history.samples),
    };
  }

  private enter(phase: LiveSnapshot['phase'], message = ''): void {
    this.phase = phase;
    this.message = message;
  }

  private valuesOf({ s, corrected }: { s: Float64Array; corrected?: Float64Array }): Float64Array {
    this.isCorrected = corrected !== undefined;
    return corrected ?? s;
  }

  private isArrayPort(port: number): boolean {
    return port >= 1 && port <= this.portCount;
  }

  private fill(ports: readonly number[], s: Float64Array, point: number): void {
    let entry = point * ports.length ** 2;
    for (const to of ports) {
      for (const from of ports) {
        const level = 1 + Math.min(254, Math.max(0, Math.round(-2 * magnitudeDbAt(s, entry++))));
        if (level > 0 && this.isArrayPort(to) && this.isArrayPort(from)) {
          this.matrix[(to - 1) * this.portCount + from - 1] = level;
        }
      }
    }
  }

  /** Each port's reflection, and its coupling from the first. */
  private latestTrace(): LiveSnapshot['trace'] {
    const ports = this.tracePorts;
    const stride = Math.ceil(this.frequenciesHz.length / MAX_TRACE_POINTS);
    const points = [...this.frequenciesHz.keys()].filter((point) => point % stride === 0);
    const entries = ports.flatMap((_, row) => [...new Set([row, 0])].map((column) => [row, column]));
    const curves = entries
      .filter((indices) => indices.every((index) => this.isArrayPort(ports[index])))
      .map(([row, column]) => ({
        name: `S(${ports[row]},${ports[column]})`,
        levelsDb: points.map(
          (point) =>
            Math.round(
              100 * magnitudeDbAt(this.trace, (point * ports.length + row) * ports.length + column),
            ) / 100,
        ),
      }));
    return { frequenciesHz: points.map((point) => this.frequenciesHz[point]), curves };
  }
}
