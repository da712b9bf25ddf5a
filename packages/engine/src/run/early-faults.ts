import type { Finding } from '@arraylab/core';
import { portsByFeed } from '@arraylab/core/internal';
import type { Correction } from '../calibration/correction';
import type { Plan } from '../plan/plan';
import type { Supervisor } from '../session/supervisor';
import { discardEchoes } from './stale-echoes';
import { adviceOn, describeHandling, describeMending, mendingPrompt, namePorts } from './fault-words';
import { hasChanged } from './witnesses';

/** How far a run has come. */
export interface SweepCount {
  readonly doneSweeps: number;
  readonly totalSweeps: number;
}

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

  tell(fault: Finding, count: SweepCount): void {
    const context = { pauses: this.pausesFor(fault), isCorrected: this.correction.paths !== 'none' };
    const advice = adviceOn(fault, context);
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
  private beginMending(faults: readonly Finding[]): number[] {
    const { journal } = this.supervisor.stepper;
    const ports = this.withPartners(faults.flatMap((fault) => fault.ports));
    journal.append({ type: 'mending', ports, clock: journal.sweeps.at(-1)?.head.clock ?? 0 });
    this.standing = this.standing.filter((fault) => !faults.includes(fault));
    this.unproven.push(...faults);
    return ports;
  }

  /** Has the operator mend the faults that the run pauses for. */
  async pause(): Promise<void> {
    const { journal, session } = this.supervisor.stepper;
    const faults = this.standing.filter((fault) => this.pausesFor(fault));
    for (const fault of faults) this.pausedFor.add(keyOf(fault));
    const ports = this.beginMending(faults);
    const message = mendingPrompt(ports, this.correction.paths !== 'none');
    await session.operator.prompt({ message, connection: { type: 'mend', ports } });
    journal.markWait();
  }

  /** Begins the mending of the faults whose ports are among `asked`, or read otherwise than they did. */
  async noticeMending(asked: readonly number[] = []): Promise<void> {
    const { stepper } = this.supervisor;
    // Each look would cost a connection by hand.
    const canLook = !stepper.session.bench.access.matrix.isManual;
    const mended: Finding[] = [];
    for (const fault of this.standing) {
      const ports = this.withPartners(fault.ports);
      if (ports.some((port) => asked.includes(port)) || (canLook && (await hasChanged(stepper, ports))))
        mended.push(fault);
    }
    if (mended.length > 0) this.beginMending(mended);
  }

  /** Ends each mending, once its ports have been measured again. */
  async endMending(points: readonly number[]): Promise<void> {
    const { stepper } = this.supervisor;
    for (const mending of [...stepper.journal.mendings]) {
      const others = await discardEchoes(this.supervisor, mending, this.correction, points);
      stepper.reportRetry(mending.ports, describeMending(mending.ports, others));
      if (this.correction.paths !== 'none') stepper.session.operator.warn(describeHandling(mending.ports));
      stepper.journal.append({ type: 'mended' });
    }
  }
}
