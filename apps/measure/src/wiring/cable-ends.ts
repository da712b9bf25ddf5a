// Reads the end of a cable, in the config's words or a lab's, and checks that each connector has one cable.
import { wiringError } from './ranges';

/** A switch, as far as its cables are concerned. */
export interface CabledSwitch {
  readonly name: string;
  /** How many numbered connectors it has, where that is known. */
  readonly positions?: number;
  readonly isTransfer?: boolean;
}

const INPUT = /^(?:vna|pna|ena|znb|(?:network)?analy[sz]er|input)(?:test)?(?:port|p)?(\d+)$/;
const OUTPUT = /^(?:(?:array|antenna|ant|panel|aut|dut)(?:port|p)?|port|output)(\d+)$/;
const FREE =
  /^(?:none|nc|na|free|spare|unused|empty|open|notused|notconnected|(?:50(?:ohms?|ω))?(?:load|term|terminated|termination|terminator)?)$/;
const TERMINAL =
  /^(.*?)[\s.:/_(–-]+(?:(c|com|common|in|rfc)|(?:(?:j|p|rf|pos|position|port|throw|out|output)[\s.#]*)?(\d+))\)?$/i;

const fold = (text: string): string => text.toLowerCase().replace(/[\s._:/#()–—-]/g, '');
const keyOf = (name: string): string => name.normalize('NFKC').trim().toLowerCase().replace(/\s+/g, ' ');

/** Whether an end stands for no cable, or for one that ends in a load. */
export const isFreeEnd = (text: string): boolean => FREE.test(fold(text));

/** `vna1` or `port7`, if the text names a port of the analyzer or of the array. */
export function outerEnd(text: string): string | undefined {
  // Separators between digits are kept, so that "Array 1-2" is not read as port 12.
  const folded = fold(text.replace(/(?<=\d)\D+(?=\d)/g, '?'));
  const [input, output] = [INPUT.exec(folded), OUTPUT.exec(folded)];
  return input ? `vna${Number(input[1])}` : output ? `port${Number(output[1])}` : undefined;
}

/** Splits `S2.3`, `S2 J3` or `S2 COM` into the switch and its position. A common has no position. */
export function splitEnd(text: string): { name: string; position?: number } | undefined {
  const [, name, common, digits] = TERMINAL.exec(text.trim()) ?? [];
  return name ? { name, position: common ? undefined : Number(digits) } : undefined;
}

/** The cables of a tree, each with the entry or the line that gave it. */
export class CableEnds {
  private readonly switches = new Map<string, CabledSwitch>();
  private readonly joins = new Map<string, { far: string; where: string }>();

  addSwitch(row: CabledSwitch, where: string): void {
    if (this.switches.has(keyOf(row.name)))
      throw wiringError(where, `two switches are called ${row.name}. Rename one.`);
    this.switches.set(keyOf(row.name), row);
  }

  /** Whether the text is a switch's name, or one of its connectors. */
  isOnSwitch(text: string): boolean {
    return this.switches.has(keyOf(text)) || this.switches.has(keyOf(splitEnd(text)?.name ?? ''));
  }

  /** The end as the long form writes it: `vna1`, `port7`, `S2`, `S2.3` or `none`. */
  read(text: string, where: string): string {
    const { name, position } = (this.switches.has(keyOf(text)) ? undefined : splitEnd(text)) ?? {
      name: text,
    };
    const row = this.switches.get(keyOf(name));
    if (!row) {
      const end = outerEnd(text) ?? (isFreeEnd(text) ? 'none' : undefined);
      if (end && !/\D0$/.test(end)) return end;
      throw wiringError(
        where,
        end
          ? `"${text}" cannot be, because ports count from 1.`
          : `"${text}" is not a port, nor a connector of a switch that the config lists. A cable ends at vna1, port7, S2 (its common) or S2.3.`,
      );
    }
    if (position === undefined) {
      if (!row.isTransfer) return row.name;
      throw wiringError(
        where,
        `${row.name} is a transfer switch, which has no common. Name one of its connectors, 1 to 4.`,
      );
    }
    if (position < 1 || position > (row.positions ?? Infinity)) {
      const counted = row.positions ? `run from 1 to ${row.positions}` : 'count from 1';
      throw wiringError(where, `there is no "${text}", because the connectors of ${row.name} ${counted}.`);
    }
    return `${row.name}.${position}`;
  }

  /** Records a cable between two ends that have been read. It may be given again, from either end. */
  join(first: string, second: string, where: string): void {
    if (first === second && first !== 'none') throw wiringError(where, `${first} is cabled to itself.`);
    for (const [near, far] of [
      [first, second],
      [second, first],
    ]) {
      const earlier = this.joins.get(near);
      if (earlier && earlier.far !== far) {
        const said = (end: string): string => (end === 'none' ? 'nothing' : end);
        throw wiringError(
          where,
          `${near} is cabled to ${said(far)} here, but to ${said(earlier.far)} in ${earlier.where}. Correct one of them.`,
        );
      }
      if (!earlier && near !== 'none') this.joins.set(near, { far, where });
    }
  }
}
