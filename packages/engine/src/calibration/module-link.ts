import { ArraylabError } from '@arraylab/core';
import { messageOf } from '@arraylab/core/internal';
import { InstrumentError } from '@arraylab/scpi';
import type { CalibrationModule, ModuleState } from '@arraylab/vna';
import type { Session } from '../session/session';

type Context = Pick<Session, 'bench' | 'operator' | 'sweeper'>;

/** The wait before each retry. A module that was unplugged on its way to the next cable needs time to come back. */
const RETRY_WAITS_MS = [0, 500, 3000, 15_000];

/** A module's states on one sweep. */
export interface Characterization {
  readonly frequenciesHz: readonly number[];
  readonly states: readonly ModuleState[];
}

async function withRetries<T>({ bench, operator }: Context, action: () => Promise<T>): Promise<T> {
  for (let retry = 0; ; retry++) {
    try {
      return await action();
    } catch (error) {
      if (operator.signal.aborted) operator.throwIfStopped();
      if (!(error instanceof InstrumentError)) throw error;
      if (!error.retryable || retry >= bench.config.retries)
        throw new ArraylabError(error.code, messageOf(error), { cause: error });
      operator.warn(`${messageOf(error)} It is tried again.`);
      await operator.sleep(RETRY_WAITS_MS[Math.min(retry, RETRY_WAITS_MS.length - 1)]);
    }
  }
}

/** A module of the caller's own may give anything. */
function requireStates(states: readonly ModuleState[], points: number): void {
  const isSound = (state: ModuleState): boolean =>
    typeof state?.name === 'string' &&
    state.reflection?.length === 2 * points &&
    state.reflection.every(Number.isFinite);
  if (states?.length >= 3 && states.every(isSound)) return;
  throw new ArraylabError(
    'BAD_DATA',
    `The calibration module's readStates has to give at least three states, each with a name and a reflection of ${2 * points} numbers: a real and an imaginary part for each frequency.`,
  );
}

/** A bench's calibration module, open, with passing faults of its link ridden out. */
export class ModuleLink implements AsyncDisposable {
  private hasToldUnknown = false;

  constructor(
    private readonly context: Context,
    readonly module: CalibrationModule,
  ) {}

  /** Undefined on a bench that has no module. */
  static async open(context: Context): Promise<ModuleLink | undefined> {
    const { bench, operator, sweeper } = context;
    const module = await bench.access.module?.open({ signal: operator.signal }, sweeper.vna);
    return module && new ModuleLink(context, module);
  }

  /** The analyzer has to be set to these frequencies, since an ECal gives its data on the analyzer's sweep. */
  async readStates(frequenciesHz: readonly number[]): Promise<ModuleState[]> {
    const { signal } = this.context.operator;
    const states = await withRetries(this.context, () => this.module.readStates(frequenciesHz, signal));
    requireStates(states, frequenciesHz.length);
    return states;
  }

  /** The states on the bench's sweep, one span at a time. */
  async characterize(): Promise<Characterization> {
    const { sweeper, operator, bench } = this.context;
    const { ifBandwidthHz, powerDbm, averages, ports, testPorts } = sweeper.settings;
    const parts: Characterization[] = [];
    for (const span of bench.spans) {
      const settings = { ...span, ifBandwidthHz, powerDbm, averages, ports, ...(testPorts && { testPorts }) };
      const frequenciesHz = [...(await sweeper.vna.configure(settings, operator.signal)).frequenciesHz];
      parts.push({ frequenciesHz, states: await this.readStates(frequenciesHz) });
    }
    await sweeper.configure(operator.signal);
    return {
      frequenciesHz: parts.flatMap(({ frequenciesHz }) => frequenciesHz),
      states: parts[0].states.map(({ name }, index) => ({
        name,
        reflection: Float64Array.from(parts.flatMap(({ states }) => [...states[index].reflection])),
      })),
    };
  }

  /** The loss of the paths is not known yet, so the analyzer's own power is what is judged. */
  describePower(): string | undefined {
    const { powerDbm } = this.context.sweeper.settings;
    const { compressionDbm = Infinity } = this.module;
    if (powerDbm <= compressionDbm) return undefined;
    return `The calibration module compresses above ${compressionDbm} dBm, and sweep.power is ${powerDbm} dBm. Lower it, unless every path loses at least ${Number((powerDbm - compressionDbm).toFixed(1))} dB.`;
  }

  select(state: string): Promise<void> {
    return withRetries(this.context, () => this.module.select(state, this.context.operator.signal));
  }

  /** What is wrong with its temperature, if anything is known to be. */
  async describeTemperature(): Promise<string | undefined> {
    const { operator } = this.context;
    const temperature = await withRetries(this.context, () => this.module.temperature(operator.signal));
    if (temperature === 'unknown' && !this.hasToldUnknown) {
      this.hasToldUnknown = true;
      operator.warn('The calibration module cannot tell whether it is warm. Make sure that it shows READY.');
    }
    if (temperature === 'ready' || temperature === 'unknown') return undefined;
    return `The calibration module is ${temperature === 'hot' ? 'too hot' : 'not warm yet'}, so its characterization does not hold.`;
  }

  /** Pauses until it is at its temperature. Unlike other pauses, this one cannot be overruled. */
  async waitUntilReady(): Promise<void> {
    const { operator, bench } = this.context;
    const problem = await this.describeTemperature();
    if (!problem) return;
    const isReady = async (): Promise<boolean> => !(await this.describeTemperature());
    if ((await operator.hold(problem, isReady, bench.config.longestPause)) && !(await isReady()))
      throw new ArraylabError(
        'MODULE_NOT_READY',
        `${problem} Leave it powered, and calibrate when it is ready.`,
      );
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.module.close();
  }
}
