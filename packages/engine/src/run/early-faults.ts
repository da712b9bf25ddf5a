import { ArraylabError } from '@arraylab/core';
import type { Finding } from '@arraylab/core';
import { portsByFeed } from '@arraylab/core/internal';
import type { Correction } from '../calibration/correction';
import type { Plan } from '../plan/plan';
import type { Supervisor } from '../session/supervisor';
import { discardEchoes, readsAsBefore } from './stale-echoes';
import {
  adviceOn,
  describeHandling,
  describeMending,
  describeOtherChange,
  describeWideChange,
  mendingPrompt,
  namePorts,
} from './fault-words';
import { findChangedPorts, hasChanged } from './witnesses';

/** How far a run has come. */
export interface SweepCount {
  readonly doneSweeps: number;
  readonly totalSweeps: number;
}

/** More changed ports than this are no slip of the hand, and their sweeps may well be the right ones. */
const MOST_CHANGED_PORTS = 8;

/** Two findings on the same ports are one fault, though more data may give it another name. */
const keyOf = ({ ports }: Finding): string => ports.join();

/** The faults that a run has named, and their mending. What must outlast a kill is in the journal. */
export class Faults {
  /** Those that were mended and have yet to be looked for again. */
  private unproven: Finding[] = [];
  private readonly pausedFor = new Set<string>();

  constructor(
    private readonly supervisor: Supervisor,
    private readonly plan: Plan,
    private readonly correction: Correction,
    private readonly pausesOnFault: boolean,
  ) {}

  get standing(): readonly Finding[] {
    return this.supervisor.stepper.journal.faults;
  }

  private set standing(faults: readonly Finding[]) {
    this.supervisor.stepper.journal.append({ type: 'faults', faults });
  }

  /** With both ports of a balanced feed, which a finding names by its first. */
  withPartners(ports: readonly number[]): number[] {
    const feeds = portsByFeed(this.supervisor.stepper.session.bench.portMap.ports);
    return feeds
      .filter((feed) => feed.some(({ port }) => ports.includes(port)))
      .flatMap((feed) => feed.map(({ port }) => port));
  }

  /** A run pauses once for a fault, since it may lie where no cable can mend it. The drift reference must not be moved. */
  private pausesFor(fault: Finding): boolean {
    const { severity, ports } = fault;
    const canMend = ports.length > 0 && !ports.some((port) => port === this.plan.drift?.reference);
    return this.pausesOnFault && severity === 'fault' && canMend && !this.pausedFor.has(keyOf(fault));
  }

  get wantsPause(): boolean {
    return this.standing.some((fault) => this.pausesFor(fault));
  }

  /** Whether somebody has been given a reason to touch the cables. */
  get invitesMending(): boolean {
    const { mendings } = this.supervisor.stepper.journal;
    return this.standing.length > 0 || mendings.some(({ onRequest }) => !onRequest);
  }

  /** Each look at a port then costs a connection by hand. */
  private get isManual(): boolean {
    return this.supervisor.stepper.session.bench.access.matrix.isManual === true;
  }

  tell(fault: Finding, count: SweepCount): void {
    const advice = adviceOn(fault, {
      pauses: this.pausesFor(fault),
      isCorrected: this.correction.paths !== 'none',
      isManual: this.isManual,
    });
    this.supervisor.stepper.session.operator.emit({ type: 'fault', ...fault, advice, ...count });
  }

  /** Tells of the `found` faults that are new. */
  add(found: readonly Finding[], count: SweepCount): void {
    const fresh = found.filter((fault) => !this.standing.some((known) => keyOf(known) === keyOf(fault)));
    if (fresh.length === 0) return;
    this.standing = [...this.standing, ...fresh];
    for (const fault of fresh) this.tell(fault, count);
  }

  /** Tells of the mended faults that are not among those `found`, and if that is the `lastWord`, of any other too. */
  clear(found: readonly Finding[], lastWord: boolean): void {
    const isGone = (known: Finding): boolean => !found.some((fault) => keyOf(fault) === keyOf(known));
    const withdrawn = lastWord ? this.standing.filter(isGone) : [];
    if (withdrawn.length > 0) this.standing = this.standing.filter((fault) => !withdrawn.includes(fault));
    for (const { ports } of [...this.unproven.filter(isGone), ...withdrawn]) {
      const message = `The fault ${ports.length > 0 ? `at ${namePorts(ports)}` : 'in the port map'} no longer shows.`;
      this.supervisor.stepper.session.operator.emit({ type: 'fault-cleared', ports, message });
    }
    this.unproven = [];
  }

  /** Recorded before anybody touches a cable, so that a kill at any later moment leaves no earlier sweep in use. */
  private beginMending(ports: readonly number[], onRequest?: boolean): void {
    const { journal } = this.supervisor.stepper;
    journal.append({ type: 'mending', ports, clock: journal.sweeps.at(-1)?.head.clock ?? 0, onRequest });
  }

  private mend(faults: readonly Finding[], others: readonly number[] = []): number[] {
    const ports = [...new Set([...this.withPartners(faults.flatMap((fault) => fault.ports)), ...others])];
    this.beginMending(ports);
    this.standing = this.standing.filter((fault) => !faults.includes(fault));
    this.unproven.push(...faults);
    return ports;
  }

  /** Sets aside the sweeps of these ports, and of any port that shares a named fault with one. */
  remeasure(ports: readonly number[]): void {
    for (const port of ports)
      this.supervisor.stepper.reportRetry([port], `Measuring port ${port} again on request.`);
    const faults = this.standing.filter((fault) =>
      this.withPartners(fault.ports).some((port) => ports.includes(port)),
    );
    if (faults.length > 0) this.mend(faults, ports);
    else if (ports.length > 0) this.beginMending(ports, true);
  }

  /** Has the operator mend the faults that the run pauses for. */
  async pause(): Promise<void> {
    const { journal, session } = this.supervisor.stepper;
    const faults = this.standing.filter((fault) => this.pausesFor(fault));
    for (const fault of faults) this.pausedFor.add(keyOf(fault));
    const ports = this.mend(faults);
    const message = mendingPrompt(ports, this.correction.paths !== 'none');
    await session.operator.prompt({ message, connection: { type: 'mend', ports } });
    journal.markWait();
    await this.noticeMending(true);
  }

  /**
   * Begins the mending of the named ports that read otherwise than they did. If there is one, or the run `hasWaited`,
   * it does so for all other ports too, since the wrong cable is easily moved.
   */
  async noticeMending(hasWaited: boolean): Promise<void> {
    if (this.isManual) return;
    const { stepper } = this.supervisor;
    // Drift past its limit would pass for a change of every port.
    await this.supervisor.check();
    const mended: Finding[] = [];
    for (const fault of this.standing)
      if (await hasChanged(stepper, this.withPartners(fault.ports))) mended.push(fault);
    if (mended.length === 0 && !hasWaited) return;
    const named = this.withPartners(mended.flatMap((fault) => fault.ports));
    const others = await findChangedPorts(stepper, named);
    if (others.length > MOST_CHANGED_PORTS)
      throw new ArraylabError('BAD_CONTACT', describeWideChange(others));
    if (others.length > 0) stepper.session.operator.warn(describeOtherChange(others));
    if (mended.length + others.length > 0) this.mend(mended, others);
  }

  /** Ends each mending, once its ports have been measured again. */
  async endMending(points: readonly number[]): Promise<void> {
    const { stepper } = this.supervisor;
    const { journal, session } = stepper;
    for (const mending of [...journal.mendings]) {
      const { ports, onRequest } = mending;
      const isSame = onRequest && (await readsAsBefore(journal, mending, this.correction, points));
      const others = isSame ? 0 : await discardEchoes(this.supervisor, mending, this.correction, points);
      if (!onRequest || others > 0) stepper.reportRetry(ports, describeMending(ports, others));
      if (!onRequest && this.correction.paths !== 'none') session.operator.warn(describeHandling(ports));
      journal.append({ type: 'mended' });
    }
  }
}
