// A board that was written for a person at a terminal may echo each command, greet late, and print a prompt.
import { InstrumentError } from '@arraylab/scpi';
import type { ScpiClient, Transcript } from '@arraylab/scpi';
import type { TemplateBox } from '../options';
import { wait } from '../wait';
import type { LinkContext } from './driver';
import { openTextLink, setUp } from './text-link';

/** Opening the port restarts an Arduino, which is then deaf for up to 3 s. */
const BOARD_STARTUP_MS = 3500;
/** The time for the rest of a greeting to pass: some 480 characters at 9600 baud. */
const GREETING_MS = 500;
const MOST_GREETING_WAITS = 3;
/** A prompt has no line end, so it stands in front of the next line: `> `, `relay> `, `# ` or `$ `. */
const USUAL_PROMPTS = /^(?:[\w:/~@.-]*[>#$](?:\s+|$)|[\w:/~@.]*>)+/;

/** What a caller will take for an answer. */
export interface Expected {
  accepts(line: string): boolean;
  /** Whether the command itself, sent back, can be that answer. */
  readonly mayRepeatCommand: boolean;
}

const isSame = (line: string, command: string): boolean =>
  line.toLowerCase() === command.trim().toLowerCase();

export class TextBoard {
  /** Whether it has said something that answered nothing. An earlier answer may then have been its greeting. */
  hasGreeted = false;
  private echoes: boolean | undefined;
  private hasAnswered = false;
  /** Commands with no reply, whose echo may be on its way. */
  private unanswered: string[] = [];

  private constructor(
    private readonly link: ScpiClient,
    private readonly box: TemplateBox,
    private readonly lines: { heard: number },
  ) {
    this.echoes = box.echo;
  }

  static async open(box: TemplateBox, { signal, transcript }: LinkContext): Promise<TextBoard> {
    const lines = { heard: 0 };
    const counting: Transcript = (entry) => {
      if (entry.direction === 'received') lines.heard++;
      transcript?.(entry);
    };
    const startupMs = box.serial?.startupMs ?? (box.startupMs === undefined ? BOARD_STARTUP_MS : 0);
    const link = await openTextLink(
      { ...box, serial: { ...box.serial, startupMs } },
      box.terminator ?? 'lf',
      {
        signal,
        transcript: counting,
        prompt: box.prompt?.trim(),
      },
    );
    return setUp(link, async () => {
      if (box.startupMs) await wait(box.startupMs, signal);
      lines.heard = 0;
      return new TextBoard(link, box, lines);
    });
  }

  get label(): string {
    return this.link.label;
  }

  get timeoutMs(): number {
    return this.link.timeoutMs;
  }

  /** Sends a command that has no reply. */
  async write(command: string, signal?: AbortSignal): Promise<void> {
    if (this.echoes) {
      await this.link.query(command, { signal, skip: (line) => !this.isEcho(line, command) });
      return;
    }
    if (this.echoes === undefined && !this.hasAnswered)
      this.unanswered = [...this.unanswered.slice(-999), command];
    await this.link.write(command, { signal });
  }

  /** The answer, without echo or prompt. A first one that is not `expected` may be a greeting, so it asks again. */
  async query(command: string, expected: Expected | undefined, signal?: AbortSignal): Promise<string> {
    let answer = await this.exchange(command, expected, signal);
    for (let waits = 0; expected && !this.hasAnswered && !expected.accepts(answer); waits++) {
      if (waits === MOST_GREETING_WAITS) break;
      await this.letGreetingPass(signal);
      const previous = answer;
      answer = await this.exchange(command, expected, signal);
      this.hasGreeted = true;
      if (answer === previous) break;
    }
    this.hasAnswered ||= expected !== undefined;
    return answer;
  }

  /** What it says between queries is dropped. An echo marks where an answer starts, so it needs no wait. */
  async letGreetingPass(signal?: AbortSignal): Promise<void> {
    if (!this.echoes) await wait(GREETING_MS, signal);
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async exchange(
    command: string,
    expected: Expected | undefined,
    signal?: AbortSignal,
  ): Promise<string> {
    const textOf = (line: string): string => (expected?.accepts(line) ? line : this.withoutPrompts(line));
    let awaitsEcho = this.echoes !== false;
    const isPassedOver = (line: string): boolean => {
      if (textOf(line) === '') return true;
      if (!awaitsEcho) return false;
      if (this.isEcho(line, command)) {
        if (!this.echoes && expected?.mayRepeatCommand && expected.accepts(line)) return false;
        [this.echoes, awaitsEcho] = [true, false];
        return true;
      }
      // From a board that is known to echo, nothing ahead of the echo is the answer.
      return this.echoes === true || this.unanswered.some((earlier) => this.isEcho(line, earlier));
    };
    const skip = (line: string | Uint8Array): boolean => {
      this.lines.heard--;
      return isPassedOver(String(line));
    };
    try {
      const line = await this.link.query(command, { signal, skip });
      this.hasGreeted ||= this.lines.heard > 0;
      return textOf(line);
    } catch (error) {
      throw this.withAdvice(error);
    }
  }

  private isEcho(line: string | Uint8Array, command: string): boolean {
    return (
      isSame(String(line), command) || isSame(this.withoutPrompts(String(line)), this.withoutPrompts(command))
    );
  }

  private withoutPrompts(line: string): string {
    const prompt = this.box.prompt?.trim();
    if (!prompt) return line.replace(USUAL_PROMPTS, '');
    let text = line.endsWith(prompt) ? line.slice(0, -prompt.length).trim() : line;
    while (text.startsWith(prompt)) text = text.slice(prompt.length).trim();
    return text;
  }

  private withAdvice(error: unknown): unknown {
    if (!(error instanceof InstrumentError && error.code === 'TIMEOUT') || this.hasAnswered) return error;
    const advice =
      'If its replies end with a prompt and no line end, give that as prompt. If it is slow to start, give startup.';
    return new InstrumentError('TIMEOUT', `${error.message} ${advice}`, { cause: error });
  }
}
