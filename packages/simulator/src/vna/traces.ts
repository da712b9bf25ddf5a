import { ScpiError } from '../scpi/errors';

/** An S-parameter, by its ports from 1. */
export interface Parameter {
  readonly receiver: number;
  readonly source: number;
}

export interface Trace {
  readonly number: number;
  readonly name: string;
  parameter: Parameter;
}

export const S11: Parameter = { receiver: 1, source: 1 };

export const nameOf = ({ receiver, source }: Parameter): string =>
  `S${receiver}${Math.max(receiver, source) > 9 ? '_' : ''}${source}`;

/** Every parameter among `ports`, row by row. */
export const matrixOf = (ports: readonly number[]): Parameter[] =>
  ports.flatMap((receiver) => ports.map((source) => ({ receiver, source })));

/** The traces of one channel. */
export class Traces {
  list: Trace[] = [];
  private selection?: Trace;

  constructor(private readonly portCount: number) {}

  /** Reads `S21`, `S2_1` or `S10_1`, in capitals only. */
  parse(text: string): Parameter {
    const [receiver, source] = (/^S(\d)(\d)$/.exec(text) ?? /^S(\d+)_(\d+)$/.exec(text) ?? ['', 0, 0])
      .slice(1)
      .map(Number);
    if (Math.min(receiver, source) < 1 || Math.max(receiver, source) > this.portCount) {
      throw new ScpiError(-224, `no parameter ${text}`);
    }
    return { receiver, source };
  }

  get freeNumber(): number {
    const taken = new Set(this.list.map((trace) => trace.number));
    let number = 1;
    while (taken.has(number)) number++;
    return number;
  }

  /** The first trace is selected as it is added. */
  add(name: string, parameter: Parameter, number = this.freeNumber): Trace {
    const taken = this.list.find((trace) => trace.number === number || trace.name === name);
    if (taken) throw new ScpiError(-221, `trace ${taken.number}, ${taken.name}, exists already`);
    const trace = { number, name, parameter };
    if (this.list.push(trace) === 1) this.selection = trace;
    return trace;
  }

  remove(isUnwanted: (trace: Trace) => boolean): void {
    this.list = this.list.filter((trace) => !isUnwanted(trace));
    if (this.selection && isUnwanted(this.selection)) this.selection = undefined;
  }

  delete(name: string): void {
    const unwanted = this.get(name);
    this.remove((trace) => trace === unwanted);
  }

  /** A trace by its name or its number. */
  get(key: string | number): Trace {
    const found = this.list.find((trace) => trace.name === key || trace.number === key);
    if (!found) throw new ScpiError(typeof key === 'number' ? -114 : -224, `no trace ${key}`);
    return found;
  }

  select(trace: Trace): void {
    this.selection = trace;
  }

  get selected(): Trace {
    if (!this.selection) throw new ScpiError(-221, 'no trace is selected');
    return this.selection;
  }

  /** Names and parameters, in turn. */
  get catalog(): string {
    return this.list.map(({ name, parameter }) => `${name},${nameOf(parameter)}`).join(',');
  }
}
