import { CallQueue } from '@arraylab/scpi';
import { badSetting } from './errors';
import type { ConnectOptions } from './options';
import type { Route, Wiring } from './switch-matrix';

/** What every switch does before it moves anything: it checks the route, and takes its calls one at a time. */
export abstract class BaseSwitch {
  protected readonly describeOutput: (output: number) => string;
  protected readonly queue = new CallQueue();

  constructor(
    readonly wiring: Wiring,
    { describeOutput = (output) => `port ${output}` }: ConnectOptions,
  ) {
    this.describeOutput = describeOutput;
  }

  abstract close(): Promise<void>;

  protected abstract moveTo(route: Route, signal?: AbortSignal): Promise<void>;

  route(route: Route, signal?: AbortSignal): Promise<void> {
    const copy = [...route];
    return this.queue.run(() => {
      if (this.wiring.canRoute(copy)) return this.moveTo(copy, signal);
      throw badSetting(
        `The switch cannot join ${this.describeRoute(copy)}. Check its wiring in the configuration.`,
      );
    }, signal);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  protected describeRoute(route: Route): string {
    const joins = route.flatMap((output, index) =>
      output === null ? [] : `input ${index + 1} to ${this.describeOutput(output)}`,
    );
    return joins.join(' and ');
  }
}
