import { ArraylabError } from '@arraylab/core';
import { refuseNewerFormat } from '@arraylab/files/internal';
import { JOURNAL_VERSION } from './entries';
import type {
  CorrectionEntry,
  Entry,
  EventEntry,
  FaultsEntry,
  FinishEntry,
  IsolationEntry,
  JournalFormat,
  MendingEntry,
  ModuleEntry,
  OwnSweepEntry,
  SessionEntry,
  Step,
  SweepEntry,
} from './entries';
import { FrameFile } from './frames';
import type { Damage, Frame } from './frames';
import { setupBeside } from './same-wiring';
import type { NewSession } from './same-wiring';
import { describeDifference, describeLack, digest } from './setup';

export type Sweep = Frame<SweepEntry>;

/** A mending, with the sweeps that it took out of use. */
export interface Mending extends MendingEntry {
  readonly setAside: readonly Sweep[];
}

/** A run's or a calibration's record, and what it amounts to. The sweeps' data stays on disk. */
export class Journal implements Disposable {
  readonly file: FrameFile<Entry>;
  readonly sessions: SessionEntry[] = [];
  readonly events: EventEntry[] = [];
  /** By the clock of their sweeps. */
  readonly isolation = new Map<number, Frame<IsolationEntry>>();
  readonly ownSweeps = new Map<number, Frame<OwnSweepEntry>>();
  readonly modules: Frame<ModuleEntry>[] = [];
  faults: FaultsEntry['faults'] = [];
  /** Those that have not been ended. */
  readonly mendings: Mending[] = [];
  /** Damage that no session has dealt with yet. */
  readonly damage: readonly Damage[];
  correction?: Frame<CorrectionEntry>;
  /** Set while nothing has changed since the run was completed and checked. */
  finish?: FinishEntry;
  /** The clock of the last sweep before it was last finished, though it may have been reopened since. */
  finishedClock = 0;
  /** When the last sweep was made, whether or not it is still in use. */
  lastSweepMs = 0;
  /** The sweeps since the last `verified` frame. A journal with none is taken on trust. */
  private sinceVerified?: Sweep[];
  private readonly inUse = new Map<number, Sweep>();
  private readonly soundBytes: number;
  /** A heading that `requireSetup` accepted. It describes the sweeps if damage has taken their own. */
  private standIn?: SessionEntry;
  private setupId?: string;
  private sweepNumber = 0;
  private stretch = 0;

  constructor(
    path: string,
    private readonly format: JournalFormat,
    access: 'read' | 'write',
  ) {
    this.file = new FrameFile(path, access === 'write');
    try {
      const { damage, end } = this.file.scan((frame) => this.apply(frame));
      // Without its heading no sweep can be read. A session that writes brings a new one.
      const lost = access === 'read' && this.sessions.length === 0 ? damage[0] : undefined;
      const head = lost && this.file.recoverHead(lost);
      if (head?.type === 'session') this.apply({ head, dataAt: 0, dataLength: 0 });
      const known = this.sessions.flatMap(({ knownDamage }) => knownDamage);
      this.damage = damage.filter(
        ({ fromByte, toByte }) => !known.some((old) => old.fromByte === fromByte && old.toByte === toByte),
      );
      this.soundBytes = end;
    } catch (error) {
      this.file.close();
      throw error;
    }
  }

  private apply(frame: Frame<Entry>): void {
    const { head } = frame;
    switch (head.type) {
      case 'session':
        if (head.format !== this.format) {
          throw new ArraylabError(
            'WRONG_FORMAT',
            `${this.file.path} is an ${head.format} file, not an ${this.format} file.`,
          );
        }
        refuseNewerFormat(this.file.path, head.version, JOURNAL_VERSION);
        this.sessions.push(head);
        break;
      case 'sweep':
        this.inUse.set(head.clock, frame as Sweep);
        this.sinceVerified?.push(frame as Sweep);
        this.lastSweepMs = head.timeMs;
        this.sweepNumber = head.clock;
        this.setupId = head.setupId;
        this.finish = undefined;
        break;
      case 'isolation':
        this.isolation.set(head.clock, frame as Frame<IsolationEntry>);
        break;
      case 'own-sweep':
        this.ownSweeps.set(head.clock, frame as Frame<OwnSweepEntry>);
        break;
      case 'module':
        this.modules.push(frame as Frame<ModuleEntry>);
        break;
      case 'discard':
        for (const clock of head.clocks) this.inUse.delete(clock);
        this.finish = undefined;
        break;
      case 'faults':
        this.faults = head.faults;
        break;
      case 'mending': {
        const setAside = this.sweepsOf(head.ports);
        for (const sweep of setAside) this.inUse.delete(sweep.head.clock);
        this.mendings.push({ ...head, setAside });
        this.finish = undefined;
        break;
      }
      case 'mended':
        this.mendings.shift();
        break;
      case 'verified':
        this.sinceVerified = [];
        break;
      case 'event':
        this.events.push(head);
        break;
      case 'correction':
        this.correction = frame as Frame<CorrectionEntry>;
        break;
      case 'finish':
        this.finish = head;
        this.finishedClock = this.sweepNumber;
        this.sinceVerified &&= [];
    }
  }

  append<Head extends Entry>(head: Head, data?: Float64Array): Frame<Head> {
    const frame = this.file.append(head, data);
    this.apply(frame);
    return frame as Frame<Head>;
  }

  /** The sweeps that have not been discarded, in the order in which they were made. */
  get sweeps(): Sweep[] {
    return [...this.inUse.values()];
  }

  /** The sweeps in use that hold any of these ports, apart from those of the drift reference. */
  sweepsOf(ports: readonly number[]): Sweep[] {
    return this.sweeps.filter(
      ({ head }) => head.purpose !== 'reference' && ports.some((port) => head.route.includes(port)),
    );
  }

  /** The sweeps in use that were made since the analyzer's settings were last seen to be right. */
  get unverified(): Sweep[] {
    return this.sinceVerified?.filter((sweep) => this.holds(sweep)) ?? [];
  }

  markVerified(): void {
    if (this.sinceVerified?.length !== 0) this.append({ type: 'verified' });
  }

  holds({ head }: Sweep): boolean {
    return this.inUse.has(head.clock);
  }

  get session(): SessionEntry {
    const session = this.sessions.at(-1) ?? this.standIn;
    if (session) return session;
    throw new ArraylabError(
      'JOURNAL_EMPTY',
      `${this.file.path} is empty, or is damaged where it records its setup. Measure or calibrate again.`,
    );
  }

  /** Refuses a session if the sweeps so far are from another setup. `wayOut` tells the user what to do then. */
  requireSetup({ resolveWiring, ...heading }: NewSession, wayOut: string): SessionEntry {
    const stored = this.setupId === undefined ? undefined : this.sessions.at(-1);
    const session = { ...heading, setup: setupBeside(stored, heading, resolveWiring) };
    const setupId = digest(session.setup);
    if (this.setupId !== undefined && this.setupId !== setupId) {
      const before = this.sessions.at(-1)?.setup ?? session.setup;
      const difference =
        describeDifference(before, session.setup) ??
        describeLack(before, session.setup) ??
        'another bench or sweep';
      throw new ArraylabError('SETUP_CHANGED', `${this.file.path} was begun with ${difference}. ${wayOut}`);
    }
    return (this.standIn = {
      type: 'session',
      format: this.format,
      version: JOURNAL_VERSION,
      timeMs: Date.now(),
      knownDamage: this.damage,
      ...session,
    });
  }

  /** Starts appending, if `requireSetup` allows it. */
  begin(heading: NewSession, wayOut: string): void {
    const session = this.requireSetup(heading, wayOut);
    this.setupId = digest(session.setup);
    this.file.truncate(this.soundBytes);
    this.append(session);
    this.markWait();
  }

  /** Time has passed with no sweeps, so drift must not be interpolated across this moment. */
  markWait(): void {
    this.stretch = this.sweepNumber + 1;
  }

  /** Counts a sweep that was triggered, whether or not it will be recorded, and gives its number. */
  countSweep(): number {
    return ++this.sweepNumber;
  }

  addSweep(step: Step, data: Float64Array): Sweep {
    const { sweepNumber: clock, stretch, setupId = '' } = this;
    const calibrationId = this.correction?.head.calibration?.id;
    return this.append(
      { type: 'sweep', ...step, clock, stretch, timeMs: Date.now(), setupId, calibrationId },
      data,
    );
  }

  discard(sweeps: readonly Sweep[], reason: string): void {
    if (sweeps.length > 0)
      this.append({ type: 'discard', clocks: sweeps.map(({ head }) => head.clock), reason });
  }

  elapsedSeconds(timeMs = Date.now()): number {
    return (timeMs - this.sessions[0].timeMs) / 1e3;
  }

  describeDamage(): string[] {
    return this.damage.map(
      ({ fromByte, toByte }) => `${this.file.path} is damaged from byte ${fromByte} to byte ${toByte}.`,
    );
  }

  [Symbol.dispose](): void {
    this.file.close();
  }
}
