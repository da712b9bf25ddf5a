import { CallQueue, InstrumentError, parseIdentity, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import { establishBaseline } from './baseline';
import { onChannel } from './channel';
import { UNCONFIRMED_BAND, UNCONFIRMED_COVERAGE } from './coverage';
import { RECALL_TIMEOUTS, SETUP_TIMEOUTS, transferMs } from './deadlines';
import type { Band, Driver, Sweep } from './driver';
import {
  checkAxis,
  checkBand,
  checkSettings,
  describeAxis,
  describeRange,
  differsOnlyInRange,
} from './settings';
import { compareSetup, describeSetup, type Setup } from './setup';
import { areEqual } from './same-trace';
import { weaveTraces } from './traces';
import type { AppliedSweep, SweepData, SweepSettings, Vna, VnaFamily, VnaLimits } from './vna';
import { SettingsWatcher } from './watcher';

export interface Connection {
  readonly family: VnaFamily;
  readonly channel: number;
  readonly client: ScpiClient;
  readonly bytesPerSecond: number;
  openDriver(signal?: AbortSignal): Promise<Driver>;
}

/** The behaviour that all families share. After any failure it trusts nothing until it is configured again. */
export class ConnectedVna implements Vna<VnaFamily> {
  readonly family: VnaFamily;
  readonly channel: number;
  /** Shared with an ECal module, which is reached through the analyzer. */
  readonly client: ScpiClient;
  private readonly watcher: SettingsWatcher;
  private readonly queue = new CallQueue();
  private setup: Setup | undefined;
  private hasFreshData = false;
  private previousData: Float64Array | undefined;
  private calibration: string | undefined;
  private calibratedBand: Band | undefined;
  private readonly remarks = new Set<string>();
  /** A sweep that we stopped waiting for may still be running when the next settings arrive. */
  private lastTriggerTimeoutMs = 0;

  constructor(
    private readonly connection: Connection,
    private driver: Driver,
  ) {
    this.family = connection.family;
    this.channel = connection.channel;
    this.client = connection.client;
    this.watcher = new SettingsWatcher(connection.client);
  }

  get identity(): string {
    return this.driver.identity;
  }

  get portCount(): number {
    return this.driver.portCount;
  }

  get limits(): VnaLimits {
    return this.driver.limits;
  }

  get maxSegments(): number | undefined {
    return this.driver.maxSegments;
  }

  get warnings(): readonly string[] {
    return [...this.remarks];
  }

  async configure(settings: SweepSettings, signal?: AbortSignal): Promise<AppliedSweep> {
    const sweep = checkSettings(settings, this.driver, this.client.label);
    return this.run(signal, async () => {
      this.hasFreshData = false;
      this.setup = await this.applySweep(sweep, settings.points, signal);
      return this.setup.applied;
    });
  }

  verify(signal?: AbortSignal): Promise<void> {
    return this.run(signal, () => this.compareWithSetup(signal));
  }

  trigger(signal?: AbortSignal): Promise<void> {
    return this.run(signal, () => this.measure(signal));
  }

  read(signal?: AbortSignal): Promise<SweepData> {
    return this.run(signal, () => this.fetch(signal));
  }

  sweep(signal?: AbortSignal): Promise<SweepData> {
    return this.run(signal, async () => {
      await this.measure(signal);
      const data = await this.fetch(signal);
      await this.compareWithSetup(signal);
      return data;
    });
  }

  isCorrectionOn(signal?: AbortSignal): Promise<boolean> {
    return this.run(
      signal,
      async () => (await this.driver.isCorrectionOn({ signal })) && !this.setup?.baseline.coverage.gap,
    );
  }

  recallCalibration(name: string, signal?: AbortSignal): Promise<void> {
    return this.run(signal, () => this.recall(name, signal));
  }

  rfOff(signal?: AbortSignal): Promise<void> {
    return this.run(signal, async () => {
      const seemedWell = this.setup !== undefined;
      this.setup = undefined;
      try {
        await this.driver.rfOff({ signal });
      } catch (error) {
        // The link may have died unnoticed; the next call gets a new one. A known silence is not waited out twice.
        const isRetryable = error instanceof InstrumentError && error.retryable;
        if (!isRetryable || (error.code === 'TIMEOUT' && !seemedWell)) throw error;
        await this.driver.rfOff({ signal });
      }
    });
  }

  reconnect(signal?: AbortSignal): Promise<void> {
    return this.run(signal, async () => {
      this.setup = undefined;
      await this.client.reconnect(signal);
      const driver = await this.connection.openDriver(signal);
      const [before, now] = [this.driver, driver].map(({ identity }) => parseIdentity(identity));
      if (before?.model !== now?.model || before?.serial !== now?.serial) {
        throw new InstrumentError(
          'BAD_ADDRESS',
          `The ${this.client.label} was ${this.identity} but is now ${driver.identity}. Check the address.`,
        );
      }
      this.driver = driver;
      if (this.calibration !== undefined) await this.recall(this.calibration, signal);
    });
  }

  close(): Promise<void> {
    return this.client.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private run<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    return this.queue.run(async () => {
      try {
        return await work();
      } catch (error) {
        this.setup = undefined;
        throw error;
      }
    }, signal);
  }

  private async applySweep(sweep: Sweep, points: number, signal?: AbortSignal): Promise<Setup> {
    const { client, driver, setup: previous } = this;
    const slow = {
      signal,
      timeoutMs: Math.max(SETUP_TIMEOUTS * client.timeoutMs, this.lastTriggerTimeoutMs),
    };
    if (this.calibratedBand) checkBand(sweep, this.calibratedBand, client.label);
    const isRetune = previous !== undefined && differsOnlyInRange(previous.sweep, sweep);
    if (isRetune) {
      await driver.retune(sweep, previous.sweep, slow);
    } else {
      // Errors from before now, such as from the front panel, say nothing of this sweep.
      await client.readErrors({ signal });
      await driver.setUp(sweep, slow);
    }
    await client.checkErrors(`setting ${describeRange(sweep.startHz, sweep.stopHz, points)}`, slow);

    const baseline = isRetune
      ? previous.baseline
      : await establishBaseline(client, driver, this.watcher, sweep, slow);
    const { coverage } = baseline;
    const axis = await driver.readAxis(sweep, this.dataCall(sweep, signal));
    checkAxis(sweep, axis, client.label);
    const reportedSeconds = await driver.readSweepSeconds({ signal });
    // Last, because a change of stimulus can turn correction off.
    const correctionOn = await driver.isCorrectionOn({ signal });
    if (coverage.gap && this.calibration !== undefined) {
      const problem = `"${this.calibration}" on the ${client.label} is not a full ${sweep.ports}-port calibration`;
      throw new InstrumentError('BAD_SETTING', `${problem}: ${coverage.gap}. Recall a full one.`);
    }
    if (!correctionOn && (previous?.correctionOn || this.calibration !== undefined)) {
      // If it was on a moment ago, a preset is as likely a cause as the new range, and a retry cures that.
      throw new InstrumentError(
        previous?.correctionOn ? 'SETTINGS_CHANGED' : 'BAD_SETTING',
        `The ${client.label} has turned its correction off${onChannel(this.channel)} for ${describeAxis(axis)}. ` +
          'Sweep within the calibrated range, or restore its calibration.',
      );
    }

    for (const warning of [...baseline.warnings, ...(driver.warnings ?? [])]) this.remarks.add(warning);
    if (correctionOn && coverage.isUnconfirmed) this.remarks.add(UNCONFIRMED_COVERAGE);
    if (correctionOn && driver.extrapolates && !this.calibratedBand) this.remarks.add(UNCONFIRMED_BAND);

    return describeSetup(client, driver, { sweep, points, axis, baseline, correctionOn, reportedSeconds });
  }

  private async compareWithSetup(signal?: AbortSignal): Promise<void> {
    const setup = this.requireSetup();
    await compareSetup(this.driver, this.watcher, setup, this.dataCall(setup.sweep, signal));
  }

  private async measure(signal?: AbortSignal): Promise<void> {
    const { sweep, triggerTimeoutMs } = this.requireSetup();
    this.lastTriggerTimeoutMs = triggerTimeoutMs;
    await this.driver.trigger(sweep, { signal, timeoutMs: triggerTimeoutMs });
    this.hasFreshData = true;
  }

  private async fetch(signal?: AbortSignal): Promise<SweepData> {
    const { sweep, applied } = this.requireSetup();
    if (!this.hasFreshData)
      throw new InstrumentError('BAD_SETTING', 'Call trigger before read, or call sweep.');
    const [{ joinedReads }, call, startMs] = [this.driver, this.dataCall(sweep, signal), performance.now()];
    const joined = await joinedReads?.read(sweep.points, call);
    const traces = joined ?? (await this.driver.readTraces(sweep, call));
    for (const warning of this.driver.warnings ?? []) this.remarks.add(warning);
    // One look at the error queue covers the trigger too: a sweep that never ran must not pass for a new one.
    if (!joined) await this.client.checkErrors('measuring', { signal });
    const s = weaveTraces(traces, sweep, applied.points, this.client.label);
    if (!joined) await joinedReads?.tryAgainst(traces, performance.now() - startMs, call);
    const repeated = this.previousData !== undefined && areEqual(s, this.previousData);
    this.previousData = s;
    return { ports: sweep.ports, frequenciesHz: sweep.frequenciesHz.slice(0, applied.points), s, repeated };
  }

  private async recall(name: string, signal?: AbortSignal): Promise<void> {
    const { client, driver } = this;
    const call = { signal, timeoutMs: RECALL_TIMEOUTS * client.timeoutMs };
    this.setup = undefined;
    await client.readErrors({ signal });
    await driver.recall(name, call);
    await client.checkErrors(`recalling "${name}"`, call);
    if (!(await driver.isCorrectionOn({ signal }))) {
      const problem = `The ${client.label} has recalled "${name}", but its correction is off${onChannel(this.channel)}.`;
      throw new InstrumentError(
        'BAD_SETTING',
        `${problem} Save the state with its calibration, and try again.`,
      );
    }
    this.calibration = name;
    this.calibratedBand = driver.extrapolates ? await driver.readRecalledBand?.({ signal }) : undefined;
  }

  private dataCall({ points, ports }: Sweep, signal?: AbortSignal): CallOptions {
    const extraMs = transferMs(points * ports * ports, this.connection.bytesPerSecond);
    return { signal, timeoutMs: this.client.timeoutMs + extraMs };
  }

  private requireSetup(): Setup {
    if (this.setup) return this.setup;
    throw new InstrumentError(
      'SETTINGS_CHANGED',
      `The settings of the ${this.client.label} are not known. Call configure first, and again after a ` +
        'failure, a reconnection, a recall or RF off.',
    );
  }
}
