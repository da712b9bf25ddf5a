import { ArraylabError } from '@arraylab/core';
import { note } from '../terminal/output';
import { Progress } from '../terminal/progress';
import type { AnalyzeOptions } from './analyze';

const COUNT_INTERVAL_MS = 5000;

/** Shows an analysis's progress, and lets Ctrl-C end it tidily. A second Ctrl-C ends it at once. */
export async function withProgress<Result>(
  work: (watch: Pick<AnalyzeOptions, 'onProgress' | 'signal'>) => Promise<Result>,
): Promise<Result> {
  const bar = new Progress('Analysing');
  const controller = new AbortController();
  const stop = (): void =>
    controller.abort(new ArraylabError('STOPPED', 'Stopped. Earlier results are unchanged.'));
  let lastCountMs = Date.now();
  const onProgress = (done: number, total: number | undefined): void => {
    if (total !== undefined) return bar.update(done, total);
    if (Date.now() - lastCountMs < COUNT_INTERVAL_MS) return;
    lastCountMs = Date.now();
    note(`Analysing: ${done} frequencies done`);
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    return await work({ onProgress, signal: controller.signal });
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    bar.clear();
  }
}
