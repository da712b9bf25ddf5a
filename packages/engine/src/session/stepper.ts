import { setImmediate } from 'node:timers/promises';
import { ArraylabError } from '@arraylab/core';
import { messageOf } from '@arraylab/core/internal';
import { InstrumentError } from '@arraylab/scpi';
import type { Route } from '@arraylab/switch';
import type { SweepData } from '@arraylab/vna';
import { theAnalyzer } from '../bench/bench';
import type { Step } from '../journal/entries';
import type { Journal, Sweep } from '../journal/journal';
import { joinedPorts } from '../plan/pairs';
import { routerFor } from '../plan/plan';
import type { Router } from '../plan/router';
import { keepIsolation } from './isolation';
import { ResponseWatch } from './response-watch';
import type { Session } from './session';
import { rmsDistance, sweepsAgree } from './sweep-distance';
import { isPlausible, keptValues } from './sweep-values';
import { sweepToRepeat } from './unverified';

/** The wait before each retry. A glitch needs none; an instrument that restarts needs time. */
const RETRY_WAITS_MS = [0, 500, 3000, 15_000, 60_000];

const UNVERIFIED = "made since the analyzer's settings were last seen to be right";

export interface Taken {
  readonly sweep: Sweep;
  readonly data: Float64Array;
}

/** Makes one sweep after another into a journal, and rides out passing faults. */
export class Stepper {
  private readonly router: Router;
  private readonly allPorts: readonly number[];
  private readonly failed = new Set<'vna' | 'switch'>();
  /** The switch moves on while the last sweep is being read, and the analyzer while it is being recorded. */
  private early?: { readonly route: Route; readonly done: Promise<void>; readonly isTriggered: boolean };
  /** Setting the analyzer up again hides any change of its settings, so the sweeps since the last check are in doubt. */
  private wasReconfigured = true;
  /** Where the switch was last sent. */
  private joined: readonly number[] = [];
  readonly response = new ResponseWatch();
  /** The number of the last sweep that earlier sessions left. */
  readonly sweepsBefore: number;

  constructor(
    readonly session: Session,
    readonly journal: Journal,
  ) {
    this.router = routerFor(session.bench);
    this.allPorts = session.bench.portMap.ports.map(({ port }) => port);
    this.sweepsBefore = journal.sweeps.at(-1)?.head.clock ?? 0;
    // An earlier session's standard is no longer on its cable, so its sweep cannot be checked by making it again.
    if (journal.session.format === 'arraylab-calibration') {
      const standards = journal.unverified.filter(({ head }) => head.purpose !== 'reference');
      journal.discard(standards, UNVERIFIED);
    }
  }

  reportRetry(ports: readonly number[], reason: string): void {
    this.session.operator.emit({
      type: 'retry',
      elapsedSeconds: this.journal.elapsedSeconds(),
      ports,
      reason,
    });
  }

  private async using<T>(instrument: 'vna' | 'switch', action: Promise<T>): Promise<T> {
    try {
      return await action;
    } catch (error) {
      this.failed.add(instrument);
      if (error instanceof InstrumentError && error.code === 'SETTINGS_CHANGED') {
        this.journal.discard(this.journal.unverified, UNVERIFIED);
      }
      throw error;
    }
  }

  private async withRetries<T>(ports: readonly number[], attempt: () => Promise<T>): Promise<T> {
    const { operator, sweeper, matrix, bench } = this.session;
    for (let retry = 0; ; retry++) {
      try {
        if (this.failed.delete('vna')) {
          this.wasReconfigured = true;
          await this.using('vna', sweeper.recover(operator.signal));
        }
        if (this.failed.delete('switch')) await this.using('switch', matrix.reconnect(operator.signal));
        if (this.wasReconfigured) await this.recheckUnverified();
        return await attempt();
      } catch (error) {
        await this.settle();
        if (operator.signal.aborted) operator.throwIfStopped();
        if (!(error instanceof InstrumentError)) throw error;
        const where =
          ports.length > 0
            ? `On array port${ports.length > 1 ? 's' : ''} ${ports.join(', ')}`
            : 'Between steps';
        if (!error.retryable || retry >= bench.config.retries) {
          const tries = retry > 0 ? `, after ${retry + 1} tries` : '';
          // A fault on the next route can keep the analyzer from coming back.
          const hasMovedOn = ports.length > 0 && this.joined.some((port) => !ports.includes(port));
          const moved = hasMovedOn ? ` (the switch had moved on to ${this.joined.join(', ')})` : '';
          const message = `${where}${moved}${tries}: ${messageOf(error)}`;
          throw new ArraylabError(error.code, message, { cause: error });
        }
        this.reportRetry(ports, `${where}: ${messageOf(error)}`);
        await operator.sleep(RETRY_WAITS_MS[Math.min(retry, RETRY_WAITS_MS.length - 1)]);
      }
    }
  }

  async move(route: Route): Promise<void> {
    const { matrix, operator } = this.session;
    this.joined = joinedPorts(route);
    return this.using(
      'switch',
      matrix.route(this.router.withoutParking(route, this.allPorts), operator.signal),
    );
  }

  private trigger(): Promise<void> {
    return this.using('vna', this.session.sweeper.trigger(this.session.operator.signal));
  }

  /** A failure is met when the step's turn comes. */
  private startEarly(route: Route, done: Promise<void>, isTriggered: boolean): void {
    done.catch(() => undefined);
    this.early = { route, done, isTriggered };
  }

  /** The next step's sweep is under way, so it has to be taken before anything else. */
  get isSweeping(): boolean {
    return this.early?.isTriggered === true;
  }

  /** Waits until the instruments are at rest. What was started early is done again by the next step. */
  async settle(): Promise<void> {
    await this.early?.done.catch(() => undefined);
    this.early = undefined;
  }

  /** With no `route`, the switch stays where it is. */
  private async measure(route: Route | undefined, next?: Route): Promise<SweepData> {
    const { sweeper, operator, bench } = this.session;
    const { early } = this;
    this.early = undefined;
    this.journal.countSweep();
    await early?.done;
    if (route && early?.route !== route) await this.move(route);
    if (!early?.isTriggered || early.route !== route) await this.trigger();
    // Asked for first, so that the analyzer gathers its data while the switch's move is being worked out.
    const reading = this.using('vna', sweeper.read(operator.signal));
    // A manual switch checks its cables with a sweep, which would replace the one that is yet to be read.
    if (next && !bench.access.matrix.isManual) this.startEarly(next, this.move(next), false);
    const data = await reading;
    if (isPlausible(route ? keptValues(data, route) : data.s)) return data;
    throw new InstrumentError('BAD_DATA', `${theAnalyzer(bench)} sent impossible values. Check its link.`);
  }

  /** Keeps the sweeps since the last check if they can be shown sound, so that a kill or a dropped link costs only one. */
  private async recheckUnverified(): Promise<void> {
    const { unverified } = this.journal;
    const last = sweepToRepeat(this.journal);
    if (last) {
      const { route } = last.head;
      const stored = this.journal.file.read(last);
      const entries = joinedPorts(route).length ** 2;
      const again = keptValues(await this.measure(route), route);
      const noise = async (): Promise<number> =>
        rmsDistance(again, keptValues(await this.measure(undefined), route));
      if (!sweepsAgree(stored, again, entries) && !sweepsAgree(stored, again, entries, await noise())) {
        this.journal.discard(unverified, UNVERIFIED);
        this.reportRetry(
          [],
          `The last sweep before the interruption does not repeat, so the ${unverified.length} ${UNVERIFIED} are made again.`,
        );
      }
    }
    this.wasReconfigured = false;
  }

  /** A sweep that equals the last one to the bit is believed only if the analyzer still follows the switch. */
  private async measureLive(route: Route, next?: Route): Promise<Float64Array> {
    let data = await this.measure(route, next);
    const contrast = this.response.doubt(route, data.s);
    if (contrast) {
      const repeated = data.s;
      await this.settle();
      if (rmsDistance((await this.measure(contrast)).s, repeated) === 0) {
        this.failed.add('vna');
        throw new InstrumentError(
          'BAD_DATA',
          `${theAnalyzer(this.session.bench)} gives exactly the same data after the route has changed, so it is not sweeping. Check its trigger and hold settings, or restart it.`,
        );
      }
      data = await this.measure(route);
      if (rmsDistance(data.s, repeated) === 0) this.response.acceptRepeats();
      else this.reportRetry(joinedPorts(route), 'The analyzer repeated its last sweep; it was made again.');
    }
    this.response.add(route, data.s);
    return keptValues(data, route);
  }

  /** Makes `count` sweeps that are not recorded, after moving to `route` if one is given. Each is the whole matrix. */
  async look(route: Route | undefined, count = 1): Promise<Float64Array[]> {
    await this.settle();
    return this.withRetries(route ? joinedPorts(route) : [], async () => {
      const sweeps: Float64Array[] = [];
      while (sweeps.length < count) sweeps.push((await this.measure(sweeps.length ? undefined : route)).s);
      return sweeps;
    });
  }

  /** `next` is where the switch will probably go. With `sweepsNext`, it is the very next thing to be swept. */
  async take(step: Step, next?: Route, sweepsNext = false): Promise<Taken> {
    // A retry leaves the switch in place, or a fault that the next route brings would be blamed on this one.
    let tries = 0;
    const data = await this.withRetries(joinedPorts(step.route), () =>
      this.measureLive(step.route, tries++ === 0 ? next : undefined),
    );
    if (this.early && sweepsNext && !this.session.operator.wantsBreak) {
      this.startEarly(
        this.early.route,
        this.early.done.then(() => this.trigger()),
        true,
      );
      // Lets the trigger leave before the journal's write holds the thread.
      await setImmediate();
    }
    const sweep = this.journal.addSweep(step, data);
    keepIsolation(this.session, this.journal, sweep);
    // A check is quick beside a person, who is then never asked for a connection twice.
    if (this.session.bench.access.matrix.isManual) await this.verify();
    return { sweep, data };
  }

  /** Runs `work`, which sets the analyzer to another sweep, and then sets the run's again. */
  async withOtherSweep<T>(work: () => Promise<T>): Promise<T> {
    const { sweeper, operator } = this.session;
    await this.settle();
    await this.verify();
    return this.withRetries([], async () => {
      const result = await this.using('vna', work());
      await this.using('vna', sweeper.configure(operator.signal));
      return result;
    });
  }

  /** If the analyzer's settings have changed, restores them and discards the sweeps made since the last check. */
  async verify(): Promise<void> {
    const { sweeper, operator } = this.session;
    await this.withRetries([], () => this.using('vna', sweeper.vna.verify(operator.signal)));
    this.journal.markVerified();
  }
}
