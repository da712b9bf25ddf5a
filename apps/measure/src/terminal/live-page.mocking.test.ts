import { gridPortMap } from '@arraylab/core';
import { Operator } from '@arraylab/engine';
import { expect, it, vi } from 'vitest';
import { withLivePage } from './live-page';

const published = vi.hoisted(() => []);
vi.mock('@arraylab/report/live', () => ({
  startLivePage: () => ({ url: '', publish: (event) => published.push(event), close: () => undefined }),
}));
vi.mock('./output');

it('says that the run has finished only once its analysis has', async () => {
  const operator = new Operator();
  await withLivePage(true, operator, gridPortMap({ columns: 1, rows: 1, pitchXM: 0.05 }), async () => {
    operator.emit({ type: 'end', outcome: 'done', message: 'Finished.' });
    expect(published).toMatchObject([{ type: 'stage', name: 'Analysing' }]);
  });
  expect(published.slice(1)).toEqual([{ type: 'end', outcome: 'done', message: 'Finished.' }]);
});
