import type { PortMap, RunEvent } from '@arraylab/core';
import { codeOf, messageOf, misuse } from '@arraylab/core/internal';
import type { Operator } from '@arraylab/engine';
import type { LivePage } from '@arraylab/report/live';
import { inCommandTerms } from './command-terms';
import { note } from './output';

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw misuse(`--ui takes a TCP port up to 65535, or nothing for any free one, not "${text}".`);
}

/** Does `work`, and tells the page how it ended. */
async function closingAfter<Result>(
  page: LivePage,
  work: () => Promise<Result>,
  done: string,
): Promise<Result> {
  note(`Live page: ${page.url}`);
  try {
    const result = await work();
    page.publish({ type: 'end', outcome: 'done', message: done });
    return result;
  } catch (error) {
    const outcome = codeOf(error) === 'STOPPED' ? 'stopped' : 'failed';
    page.publish({ type: 'end', outcome, message: inCommandTerms(messageOf(error)) });
    throw error;
  } finally {
    await page.close();
  }
}

/** The analysis follows the run's end, and the page is read by somebody at the command line. */
function forLivePage(event: RunEvent): RunEvent {
  if (event.type === 'end') return { type: 'stage', name: 'Analysing', done: 0, total: 1 };
  if (event.type === 'prompt') return { ...event, message: inCommandTerms(event.message) };
  if (event.type !== 'fault') return event;
  return { ...event, message: inCommandTerms(event.message), advice: inCommandTerms(event.advice) };
}

/** Does `work`, shown on a live page if `ui`, the value of `--ui`, asks for one. The page ends when the work does. */
export async function withLivePage<Result>(
  ui: string | true | undefined,
  operator: Operator,
  portMap: PortMap,
  work: () => Promise<Result>,
): Promise<Result> {
  if (ui === undefined) return work();
  const port = ui === true ? undefined : parsePort(ui);
  const { startLivePage } = await import('@arraylab/report/live');
  const page = await startLivePage({ port, controls: operator, portMap });
  using _subscription = operator.subscribe((event) => page.publish(forLivePage(event)));
  return await closingAfter(page, work, 'Finished.');
}

/** As `withLivePage`, for a calibration. */
export async function withCalibrationPage<Result>(
  ui: string | true | undefined,
  operator: Operator,
  array: { readonly portMap: PortMap; readonly simulated: boolean },
  work: () => Promise<Result>,
): Promise<Result> {
  if (ui === undefined) return work();
  const port = ui === true ? undefined : parsePort(ui);
  const { startCalibrationPage } = await import('@arraylab/report/live');
  const page = await startCalibrationPage({ port, controls: operator, ...array });
  using _subscription = operator.subscribe((event) => event.type !== 'end' && page.publish(event));
  return await closingAfter(page, work, 'Every cable goes back on its element before a run.');
}
