import { TouchstoneError } from '../errors';
import type { TouchstoneErrorCode } from '../errors';
import type { ReadOptions } from '../types';

/** Knows where the reader is, so that errors and warnings can say so. */
export class Diagnostics {
  readonly name: string;
  line = 1;
  private readonly warned = new Set<string>();

  constructor(private readonly options: ReadOptions) {
    this.name = options.name ?? 'Touchstone data';
  }

  fail(cause: string, line = this.line, code: TouchstoneErrorCode = 'BAD_TOUCHSTONE'): never {
    throw new TouchstoneError(code, this.name, line, cause);
  }

  failTruncated(cause: string, line = this.line): never {
    this.fail(`${cause}. The file looks truncated; copy or export it again`, line, 'TRUNCATED_FILE');
  }

  failLimit(cause: string): never {
    this.fail(`${cause}; check that this is the right file`, this.line, 'LIMIT_EXCEEDED');
  }

  /** Gives each remark only once. */
  warn(remark: string, line = this.line): void {
    if (this.warned.has(remark) || this.warned.size >= 100) return;
    this.warned.add(remark);
    this.options.warn?.(`${this.name}, line ${line}: ${remark}.`);
  }
}

/** A piece of the file, short enough for a message. */
export const quote = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}...` : text}"`;
