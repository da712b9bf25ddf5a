import { ArraylabError } from '@arraylab/core';
import { codeOf, messageOf } from '../terminal/output';
import { Operator } from './operator';
import { attachTerminal } from './terminal-view';

export interface WatchOptions {
  /** What the progress bar calls the sweeps. */
  readonly label: string;
  /** How to carry on after a failure, if there is anything to carry on from. */
  readonly nextStep?: () => string | undefined;
  /** Whether a prompt can be answered somewhere other than the terminal. */
  readonly hasOtherControls?: boolean;
}

/** Does `work` in front of the terminal, and ends its stream of events with how it went. */
export async function watched<T>(
  options: WatchOptions,
  work: (operator: Operator) => Promise<T>,
  operator = new Operator(),
): Promise<T> {
  using _terminal = attachTerminal(operator, options.label, options.hasOtherControls);
  try {
    const result = await work(operator);
    operator.emit({ type: 'end', outcome: 'done', message: 'Finished.' });
    return result;
  } catch (error) {
    const code = codeOf(error);
    const message = [messageOf(error), options.nextStep?.()].filter(Boolean).join(' ');
    operator.emit({ type: 'end', outcome: code === 'STOPPED' ? 'stopped' : 'failed', message });
    throw typeof code === 'string' ? new ArraylabError(code, message, { cause: error }) : error;
  }
}
