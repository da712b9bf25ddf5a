import type { Commands } from './command-table';
import { ScpiError } from './errors';
import { PLAIN_STYLE } from './reply-style';
import type { ReplyStyle } from './reply-style';

const QUEUE_LENGTH = 100;
const OPERATION_COMPLETE = 1;
const POWER_ON = 128;

/** The work that `*OPC`, `*OPC?` and `*WAI` wait for. */
export interface Pending {
  isDone(): boolean;
  done(): Promise<void>;
}

const NOTHING_PENDING: Pending = { isDone: () => true, done: () => Promise.resolve() };

/** The error queue and the event status register, which all of an instrument's clients share. */
export class Status {
  private errors: ScpiError[] = [];
  private events = 0;
  private eventMask = 0;
  private awaitsCompletion = false;

  report(error: ScpiError): void {
    this.events |= error.eventBit;
    if (this.errors.length < QUEUE_LENGTH) this.errors.push(error);
    else this.errors[QUEUE_LENGTH - 1] = new ScpiError(-350);
  }

  nextError(): ScpiError {
    return this.errors.shift() ?? NO_ERROR;
  }

  powerOn(): void {
    this.clear();
    this.events = POWER_ON;
  }

  private clear(): void {
    this.errors = [];
    this.events = 0;
    this.awaitsCompletion = false;
  }

  /** The common commands of IEEE 488.2, but for `*RST`. */
  commonCommands(identity: string, style: ReplyStyle, pending = NOTHING_PENDING): Commands {
    const currentEvents = (): number => {
      if (this.awaitsCompletion && pending.isDone()) {
        this.awaitsCompletion = false;
        this.events |= OPERATION_COMPLETE;
      }
      return this.events;
    };
    return {
      '*IDN?': () => identity,
      '*CLS': () => this.clear(),
      '*OPC': () => void (this.awaitsCompletion = true),
      '*OPC?': () => pending.done().then(() => style.integer(1)),
      '*WAI': () => pending.done(),
      '*ESE mask': (parameters) => void (this.eventMask = parameters.integer(0, 0, 255)),
      '*ESE?': () => style.integer(this.eventMask),
      '*ESR?': () => {
        const events = currentEvents();
        this.events = 0;
        return style.integer(events);
      },
      '*STB?': () =>
        style.integer((currentEvents() & this.eventMask ? 32 : 0) | (this.errors.length ? 4 : 0)),
    };
  }

  errorQueueCommands(style: ReplyStyle): Commands {
    return {
      'SYSTem:ERRor[:NEXT]?': () => {
        const { code, message } = this.nextError();
        return `${style.integer(code)},${PLAIN_STYLE.string(message)}`;
      },
    };
  }
}

const NO_ERROR = new ScpiError(0);
