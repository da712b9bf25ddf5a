import { InstrumentError } from '@arraylab/scpi';

export const badSetting = (message: string): InstrumentError => new InstrumentError('BAD_SETTING', message);

export const cancelled = (): InstrumentError =>
  new InstrumentError('CANCELLED', 'The switching was cancelled.');

/** Puts `context` before the message of one of our errors. Any other error is a bug, and passes as it is. */
export const inContext = (context: string, error: unknown): unknown =>
  error instanceof InstrumentError && error.code !== 'CANCELLED'
    ? new InstrumentError(error.code, `${context}: ${error.message}`, { cause: error })
    : error;
