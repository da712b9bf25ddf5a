import { connectScpi } from '@arraylab/scpi';
import type { ScpiClient } from '@arraylab/scpi';
import type { Route } from '@arraylab/switch';
import type { Bench } from '../config/load';
import type { Standard } from '../journal/entries';
import type { Operator } from './operator';

/** Whoever moves cables and standards: a person, who is prompted, or a virtual bench, which does it itself. */
export class Hands {
  private control?: Promise<ScpiClient>;

  constructor(
    private readonly bench: Bench,
    private readonly operator: Operator,
  ) {}

  private async act(message: string, commands: readonly string[]): Promise<void> {
    const { virtualBench } = this.bench.config;
    if (!virtualBench) return this.operator.prompt(message);
    const control = await (this.control ??= connectScpi(virtualBench.address, { name: 'virtual bench' }));
    await control.write(commands);
    await control.checkErrors('moving a connection');
  }

  moveCables(message: string, route: Route): Promise<void> {
    // Every cable comes off first, so that none is put on a port that another still holds.
    const moves = [route.map(() => null), route].flatMap((ports) =>
      ports.map((port, input) => `CONN:CABL ${input + 1},${port ?? 0}`),
    );
    return this.act(message, moves);
  }

  connectStandard(message: string, standard: Standard, ports: readonly number[]): Promise<void> {
    return this.act(message, [
      standard === 'thru'
        ? `CONN:THRU ${ports.join(',')}`
        : `CONN:STAN ${standard.toUpperCase()},${ports[0]}`,
    ]);
  }

  /** A person is told this when the calibration ends, and is not asked again before a run. */
  async reconnectVirtualArray(): Promise<void> {
    if (this.bench.config.virtualBench) await this.act('', ['CONN:ARR']);
  }

  async close(): Promise<void> {
    await (await this.control)?.close();
  }
}
