import { ArraylabError } from '@arraylab/core';
import { formatFrequency, isSameFrequency, messageOf } from '@arraylab/core/internal';
import type { AppliedSweep, SweepData, SweepSettings, Vna } from '@arraylab/vna';
import { theAnalyzer } from '../bench/bench';
import type { Bench } from '../bench/bench';
import { sameFrequencies } from '../bench/sweep';
import { describeLinearParts, mayDislikeSegments, segmentedParts } from '../bench/sweep-parts';
import type { SweepPart } from '../bench/sweep-parts';

/** An analyzer may round a frequency. Moving it by more than this share means that it cannot reach it. */
const LARGEST_ROUNDING = 1e-5;

/** Makes the bench's sweep on a VNA. An uneven list of frequencies is a segmented sweep, or else a linear one per span. */
export class Sweeper {
  /** What `read` last gave. */
  latest?: SweepData;
  private applied?: AppliedSweep;
  /** Decided by the first `configure` that succeeds. */
  private parts?: readonly SweepPart[];
  private segmentRefusal?: string;
  private spanData: SweepData[] = [];

  constructor(
    readonly vna: Vna<string>,
    private readonly bench: Bench,
  ) {}

  /** The settings as first read back, with the frequencies of all spans. */
  get settings(): AppliedSweep {
    if (!this.applied) throw new Error('The analyzer is not configured yet.');
    return this.applied;
  }

  /** The analyzer's own warnings, and one if each step takes several linear sweeps. */
  get warnings(): string[] {
    const { parts = [], vna } = this;
    const isSlow = parts.length > 1 && parts === this.bench.spans;
    return [
      ...(vna.warnings ?? []),
      ...(isSlow ? [describeLinearParts(parts.length, this.segmentRefusal)] : []),
    ];
  }

  private settingsFor(span: SweepPart): SweepSettings {
    const { ifBandwidth, power, averages } = this.bench.config.sweep;
    return {
      ...span,
      ifBandwidthHz: ifBandwidth,
      powerDbm: power,
      averages,
      ports: this.bench.size.vnaPorts,
      ...(this.bench.testPorts && { testPorts: this.bench.testPorts }),
    };
  }

  refuse(problem: string): ArraylabError {
    return new ArraylabError('SWEEP_NOT_AS_ASKED', `${theAnalyzer(this.bench)} ${problem}`);
  }

  /** Sets the sweep, and refuses an analyzer that does not end up as asked, or as it was earlier in the run. */
  async configure(signal?: AbortSignal): Promise<void> {
    if (this.parts) return this.configureAs(this.parts, signal);
    const { spans } = this.bench;
    const segmented = segmentedParts(spans, this.vna.maxSegments);
    if (segmented) {
      try {
        return await this.configureAs(segmented, signal);
      } catch (error) {
        if (!mayDislikeSegments(error)) throw error;
        this.segmentRefusal = messageOf(error);
        this.applied = undefined;
      }
    }
    await this.configureAs(spans, signal);
  }

  private async configureAs(spans: readonly SweepPart[], signal?: AbortSignal): Promise<void> {
    const { frequenciesHz: askedHz, config } = this.bench;
    const parts: AppliedSweep[] = [];
    for (const span of spans) parts.push(await this.vna.configure(this.settingsFor(span), signal));
    const { testPorts } = this.bench;
    // An analyzer of the caller's own that ignores the list would sweep its first ports, and give plausible data.
    if (testPorts && parts.some((part) => part.testPorts?.join() !== testPorts.join())) {
      throw this.refuse(
        `did not confirm test ports ${testPorts.join(', ')}. Its configure has to sweep testPorts, and return them.`,
      );
    }
    const sweptHz = parts.flatMap((part) => [...part.frequenciesHz]);
    if (sweptHz.length !== askedHz.length) {
      throw this.refuse(
        `sweeps ${sweptHz.length} points, not ${askedHz.length}. Ask for a number that it supports.`,
      );
    }
    const moved = askedHz.findIndex((hz, point) => Math.abs(sweptHz[point] - hz) > LARGEST_ROUNDING * hz);
    if (moved >= 0) {
      throw this.refuse(
        `sweeps ${formatFrequency(sweptHz[moved])} in place of ${formatFrequency(askedHz[moved])}. Keep the sweep within its range.`,
      );
    }
    const now: AppliedSweep = {
      ...parts[0],
      stopHz: parts[parts.length - 1].stopHz,
      points: askedHz.length,
      frequenciesHz: Float64Array.from(sweptHz, (hz, point) =>
        isSameFrequency(hz, askedHz[point]) ? askedHz[point] : hz,
      ),
      correctionOn: parts.every((part) => part.correctionOn),
    };
    const first = (this.applied ??= now);
    // The paths cannot be calibrated behind a partial correction either: it treats the S-parameters unequally.
    if (now.partialCorrection && config.calibration.method !== 'none') {
      throw this.refuse(
        `has its correction on, but not with a full ${now.ports}-port calibration: ${now.partialCorrection}. ` +
          (config.calibration.method === 'vna'
            ? 'Calibrate all the ports in use, or name a stored calibration in vna.recall.'
            : 'Turn its correction off, or calibrate all the ports in use.'),
      );
    }
    if (String(first.processing) !== String(now.processing)) {
      const [before, after] = [first, now].map(({ processing }) => processing?.join(', ') ?? 'nothing');
      throw this.refuse(`now applies ${after} to its data, in place of ${before}. Restore its state.`);
    }
    if (!now.correctionOn && (config.calibration.method === 'vna' || first.correctionOn)) {
      throw this.refuse(
        (this.vna.channel ?? 1) === 1
          ? 'has its correction off for this sweep, and this run relies on it. Calibrate it, or name a stored calibration in vna.recall.'
          : `has its correction off on channel ${this.vna.channel}, and this run relies on it. A calibration belongs to one channel: calibrate this one, name a stored calibration in vna.recall, or correct vna.channel.`,
      );
    }
    const names = ['ifBandwidthHz', 'powerDbm', 'averages', 'correctionOn'] as const;
    const changed = sameFrequencies(first.frequenciesHz, now.frequenciesHz)
      ? names.find((name) => first[name] !== now[name])
      : 'frequencies';
    if (changed) throw this.refuse(`did not return to the run's ${changed}. Restore its state.`);
    this.parts = spans;
  }

  async recover(signal?: AbortSignal): Promise<void> {
    await this.vna.reconnect(signal);
    await this.configure(signal);
  }

  /** Once this resolves, the switch may move. */
  async trigger(signal?: AbortSignal): Promise<void> {
    const spans = this.parts ?? this.bench.spans;
    this.spanData = [];
    for (const [index, span] of spans.entries()) {
      if (spans.length > 1) await this.vna.configure(this.settingsFor(span), signal);
      await this.vna.trigger(signal);
      if (index + 1 < spans.length) this.spanData.push(await this.vna.read(signal));
    }
  }

  async read(signal?: AbortSignal): Promise<SweepData> {
    const last = await this.vna.read(signal);
    if (this.spanData.length === 0) return (this.latest = last);
    const s = Float64Array.from([...this.spanData, last].flatMap((part) => [...part.s]));
    return (this.latest = { ...last, frequenciesHz: this.settings.frequenciesHz, s });
  }
}
