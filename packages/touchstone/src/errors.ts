import { ArraylabError } from '@arraylab/core';

export type TouchstoneErrorCode = 'BAD_TOUCHSTONE' | 'TRUNCATED_FILE' | 'LIMIT_EXCEEDED';

/** A file that cannot be read. The message holds the file, the line and the cause. */
export class TouchstoneError extends ArraylabError {
  override readonly name = 'TouchstoneError';

  constructor(
    code: TouchstoneErrorCode,
    readonly file: string,
    /** Counted from 1. */
    readonly line: number,
    cause: string,
  ) {
    super(code, `${file}, line ${line}: ${cause}.`);
  }
}

export const cannotWrite = (cause: string): ArraylabError =>
  new ArraylabError('BAD_WRITE_OPTIONS', `${cause}.`);
