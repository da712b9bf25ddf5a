// Reads a tree's wiring table into the cables between its terminals.
import { badSetting } from '../errors';
import { MOST_POSITIONS } from '../number-list';
import type { TreeSwitchOptions } from '../options';
import { TRANSFER_CONNECTORS } from './transfer';

/** The number that stands for a switch's common among its positions. */
export const COMMON = 0;

export type Terminal =
  | { readonly kind: 'input' | 'output'; readonly number: number }
  | { readonly kind: 'switch'; readonly relay: number; readonly number: number };

const OUTER_END = /^(?:(vna|input)|port|output)\s*(\d+)$/;
const isFree = (end: string | null | undefined): end is null | undefined =>
  !end || /^(none|-)$/i.test(end.trim());

export class Cables {
  private readonly farEnds = new Map<string, Terminal>();
  private readonly relayByName = new Map<string, number>();
  /** The highest position that has a cable, for each switch, and the highest input that has one. */
  readonly lastPositions: number[];
  lastInput = 0;

  constructor(
    private readonly switches: readonly TreeSwitchOptions[],
    moreCables: readonly (readonly string[])[],
  ) {
    this.lastPositions = switches.map(({ throws = [] }) => throws.length);
    for (const [relay, { name }] of switches.entries()) {
      const key = name.trim().toLowerCase();
      if (key.includes('.') || OUTER_END.test(key) || isFree(key)) {
        throw badSetting(
          `A switch cannot be called "${name}", which reads as a cable's end. Use a name like S1.`,
        );
      }
      if (this.relayByName.has(key)) throw badSetting(`Two switches are called ${name}. Rename one.`);
      this.relayByName.set(key, relay);
    }
    for (const [relay, { common, throws = [] }] of switches.entries()) {
      for (const [number, end] of [common, ...throws].entries()) {
        if (!isFree(end)) this.join({ kind: 'switch', relay, number }, this.parse(end));
      }
    }
    for (const ends of moreCables) {
      if (ends.length !== 2) throw badSetting(`The cable [${ends.join(', ')}] needs two ends.`);
      this.join(this.parse(ends[0]), this.parse(ends[1]));
    }
  }

  /** What the cable on this terminal leads to, if it has one. */
  farEnd(terminal: Terminal): Terminal | undefined {
    return this.farEnds.get(this.nameOf(terminal));
  }

  private nameOf(terminal: Terminal): string {
    if (terminal.kind !== 'switch') return `${terminal.kind === 'input' ? 'vna' : 'port'}${terminal.number}`;
    return `${this.switches[terminal.relay].name}${terminal.number === COMMON ? '' : `.${terminal.number}`}`;
  }

  private parse(end: string): Terminal {
    const text = end.trim().toLowerCase();
    const outer = OUTER_END.exec(text);
    const [, name = text, digits] = /^(.*)\.(?:j?(\d+)|com|common)$/.exec(text) ?? [];
    const written = outer?.[2] ?? digits;
    if (written !== undefined && !(Number(written) >= 1 && Number(written) <= MOST_POSITIONS)) {
      throw badSetting(
        `The wiring table has "${end}", but ports and positions count from 1 to ${MOST_POSITIONS}.`,
      );
    }
    if (outer) return { kind: outer[1] ? 'input' : 'output', number: Number(written) };
    const relay = this.relayByName.get(name);
    if (relay === undefined) {
      throw badSetting(
        `The wiring table has "${end}", but no such switch. A cable ends at vna1, port7, S2 or S2.3.`,
      );
    }
    return { kind: 'switch', relay, number: Number(digits ?? COMMON) };
  }

  private checkConnector(terminal: Terminal): void {
    if (terminal.kind !== 'switch') return;
    const { name, transfer } = this.switches[terminal.relay];
    if (transfer === undefined || (terminal.number !== COMMON && terminal.number <= TRANSFER_CONNECTORS))
      return;
    throw badSetting(
      `${name} is a transfer switch, so it has no ${terminal.number === COMMON ? 'common' : `connector ${terminal.number}`}. ` +
        `Its cables end at ${name}.1 to ${name}.${TRANSFER_CONNECTORS}.`,
    );
  }

  private join(first: Terminal, second: Terminal): void {
    for (const [near, far] of [
      [first, second],
      [second, first],
    ]) {
      this.checkConnector(near);
      const [nearName, farName] = [this.nameOf(near), this.nameOf(far)];
      const other = this.farEnd(near);
      if (nearName === farName)
        throw badSetting(`${nearName} is cabled to itself. Correct the wiring table.`);
      if (other && this.nameOf(other) !== farName) {
        throw badSetting(
          `${nearName} is cabled to both ${this.nameOf(other)} and ${farName}. Correct the wiring table.`,
        );
      }
      this.farEnds.set(nearName, far);
      if (near.kind === 'input') this.lastInput = Math.max(this.lastInput, near.number);
      if (near.kind === 'switch')
        this.lastPositions[near.relay] = Math.max(this.lastPositions[near.relay], near.number);
    }
  }
}
