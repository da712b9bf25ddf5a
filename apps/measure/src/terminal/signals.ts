import { ArraylabError } from '@arraylab/core';

/** What ends a command that holds instruments or sockets: Ctrl-C, a kill, or its terminal closing. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Turns Ctrl-C into an error with this message, so that the work can tidy up. A second one ends it at once. */
export async function stoppable<Result>(
  message: string,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const stop = (): void => controller.abort(new ArraylabError('STOPPED', message));
  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}
