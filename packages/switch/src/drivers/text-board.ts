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
/** How long after a greeting the answer to the first command may still come. */
const LATE_ANSWER_MS = 2000;
const MOST_LINES_KEPT = 1000;
const POLL_INTERVAL_MS = 2;
/** A prompt has no line end, so it stands in front of the next line: `> `, `relay> `, `# ` or `$ `. */
const USUAL_PROMPTS = /^(?:[\w:/~@.-]*[>#$](?:\s+|$)|[\w:/~@.]*>)+/;

/** What a caller will take for an answer. */
export interface Expected {
  accepts(line: string): boolean;
  /** Whether the command itself, sent back, can be that answer. */
  readonly mayRepeatCommand: boolean;
  /** Whether its template starts with any text, so that a greeting such as "Relays v1.2" may fit it. */
  readonly isLoose?: boolean;
  /** A move is never repeated for want of an answer, since the board may have made it. */
  readonly isMove?: boolean;
}

/** The lines that no query has taken, and how many more commands have been sent than lines heard. */
interface Heard {
  readonly unasked: string[];
  owed: number;
}

const isSame = (line: string, command: string): boolean =>
  line.toLowerCase() === command.trim().toLowerCase();

async function waitUntil(isDone: () => boolean, limitMs: number, signal?: AbortSignal): Promise<void> {
  const deadline = performance.now() + limitMs;
  while (!isDone() && performance.now() < deadline) await wait(POLL_INTERVAL_MS, signal);
}

export class TextBoard {
  /** Whether it has said something that answered nothing. An earlier answer may then have been its greeting. */
  hasGreeted = false;
  /** Whether it has been past its first command with a known answer, and so past any greeting. */
  hasAnswered = false;
  private echoes: boolean | undefined;
  /** Whether it answers moves, with no acknowledge to say so, in words that could pass for a read-back. */
  private answersMoves = false;
  /** Commands with no reply, whose echo may be on its way. */
  private unanswered: string[] = [];

  private constructor(
    private readonly link: ScpiClient,
    private readonly box: TemplateBox,
    private readonly heard: Heard,
  ) {
    this.echoes = box.echo;
  }

  static async open(box: TemplateBox, { signal, transcript }: LinkContext): Promise<TextBoard> {
    const heard: Heard = { unasked: [], owed: 0 };
    const counting: Transcript = (entry) => {
      if (entry.direction === 'sent') heard.owed++;
      if (entry.direction === 'received') {
        heard.owed = Math.max(0, heard.owed - 1);
        if (heard.unasked.push(entry.text) > MOST_LINES_KEPT) heard.unasked.shift();
      }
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
      heard.unasked.length = 0;
      return new TextBoard(link, box, heard);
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
      this.unanswered = [...this.unanswered.slice(1 - MOST_LINES_KEPT), command];
    await this.link.write(command, { signal });
  }

  /** The answer, without echo or prompt. The first question is asked again if the board greets in place of an answer. */
  async query(command: string, expected: Expected | undefined, signal?: AbortSignal): Promise<string> {
    if (expected && this.hasAnswered) await this.letAnswersToMovesPass(expected, signal);
    let answer = await this.exchange(command, expected, signal);
    if (!expected || this.hasAnswered) return answer;
    if (!expected.accepts(answer) && !expected.isMove) {
      answer = await this.exchange(command, expected, signal);
      // A board that was only slow answers both.
      await this.letGreetingPass(signal);
    }
    this.hasAnswered = true;
    return answer;
  }

  /** What it says between queries is dropped. An echo marks where an answer starts, so it needs no wait. */
  async letGreetingPass(signal?: AbortSignal): Promise<void> {
    if (!this.echoes) await wait(GREETING_MS, signal);
  }

  close(): Promise<void> {
    return this.link.close();
  }

  /** An answer to a move that is still on its way would be taken for the read-back, and hide a stuck relay. */
  private async letAnswersToMovesPass(expected: Expected, signal?: AbortSignal): Promise<void> {
    const { heard } = this;
    if (this.echoes) return;
    this.answersMoves ||= heard.unasked.some((line) => expected.accepts(this.withoutPrompts(line)));
    if (!this.answersMoves) return;
    await waitUntil(() => heard.owed === 0, GREETING_MS, signal);
    this.answersMoves = heard.owed === 0;
    heard.owed = 0;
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
    const { unasked } = this.heard;
    const skip = (line: string | Uint8Array): boolean => {
      unasked.pop();
      return isPassedOver(String(line));
    };
    this.hasGreeted ||= unasked.splice(0).length > 0;
    const first = await this.link.query(command, { signal, skip }).catch((error: unknown) => {
      throw this.withAdvice(error);
    });
    this.hasGreeted ||= unasked.length > 0;
    if (!expected || this.hasAnswered) return textOf(first);

    // The board's first line may be a greeting, with the answer still to come.
    const lines = [textOf(first)];
    const lastAnswer = (): string | undefined => {
      for (const line of unasked.splice(0)) if (!isPassedOver(line)) lines.push(textOf(line));
      return lines.findLast((line) => expected.accepts(line));
    };
    await waitUntil(() => lastAnswer() !== undefined, Math.min(this.timeoutMs, LATE_ANSWER_MS), signal);
    if (expected.isLoose && this.box.startupMs === undefined) await this.letGreetingPass(signal);
    const answer = lastAnswer();
    this.hasGreeted ||= lines.length > 1 || answer === undefined;
    return answer ?? lines[lines.length - 1];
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
