import type { PortMap } from '@arraylab/core';
import { misuse } from '../options';
import type { Operator } from '../run/operator';
import { note } from '../terminal/output';

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw misuse(`--ui takes a TCP port up to 65535, or nothing for any free one, not "${text}".`);
}

/** Shows the operator's run on a live page until disposed. `ui` is the value of `--ui`. */
export async function attachLivePage(
  ui: string | true,
  operator: Operator,
  portMap: PortMap,
): Promise<AsyncDisposable> {
  const port = ui === true ? undefined : parsePort(ui);
  const { startLivePage } = await import('./server');
  const page = await startLivePage({ port, controls: operator, portMap });
  const subscription = operator.subscribe((event) => page.publish(event));
  note(`Live page: ${page.url}`);
  return {
    [Symbol.asyncDispose]: () => {
      subscription[Symbol.dispose]();
      return page.close();
    },
  };
}
