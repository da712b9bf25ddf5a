import { expect } from 'vitest';
import { codeBlocks } from './scripts';

/** The arguments of each `arraylab` command that a page shows, in order. */
export const commandsOf = (page) =>
  codeBlocks(page, 'sh')
    .join('')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').slice(1));

/** Every line of the page's output blocks that start with one of `openings` must be among the printed lines. */
export function expectShownOutput(page, openings, printed) {
  for (const opening of openings) {
    const shown = codeBlocks(page, 'text').find((block) => block.trimStart().startsWith(opening));
    for (const line of shown.split('\n').filter(Boolean)) expect(printed.split('\n')).toContain(line);
  }
}
