import { codeOf } from '@arraylab/core/internal';
import type { Route, SwitchMatrix } from '@arraylab/switch';
import type { SweepData } from '@arraylab/vna';
import type { Bench } from '../bench/bench';
import { testPortOf } from '../bench/test-ports';
import type { Operator } from '../operator';
import { routerFor } from '../plan/plan';
import type { Findings } from './findings';

const MOST_BAD_PATHS = 8;
/** A change of route must move a reflection by this many times the noise, and by more than drift could. */
const NOISE_MARGIN = 3;
const SMALLEST_CHANGE = 1e-4;

/** For each input, the routes that join it alone to each port that it reaches. */
function singleRoutes(bench: Bench): Route[][] {
  const router = routerFor(bench);
  const ports = Array.from({ length: bench.size.arrayPorts }, (_, index) => index + 1);
  return router.parked.map((_, input) =>
    ports.filter((port) => router.inputsFor(port).includes(input)).map((port) => router.single(input, port)),
  );
}

/** True if every path works. It goes on past a bad relay, so that one visit to the rack can mend them all. */
export async function checkRoutes(
  bench: Bench,
  matrix: SwitchMatrix,
  findings: Findings,
  operator: Operator,
  quick: boolean,
): Promise<boolean> {
  if (bench.access.matrix.isManual) {
    findings.add('routes', { status: 'skipped', message: 'each cable is checked as it is moved in a run' });
    return false;
  }
  const routes = singleRoutes(bench).flatMap((all) =>
    quick && all.length > 2 ? [all[0], all[all.length - 1]] : all,
  );
  let badPaths = 0;
  for (const [done, route] of routes.entries()) {
    operator.throwIfStopped();
    operator.emit({ type: 'stage', name: 'trying paths', done, total: routes.length });
    try {
      await matrix.route(route, operator.signal);
    } catch (error) {
      await findings.attempt('routes', () => Promise.reject(error as Error));
      if (codeOf(error) === 'ROUTE_MISMATCH' && ++badPaths < MOST_BAD_PATHS) continue;
      const untried = routes.length - done - 1;
      if (untried > 0)
        findings.add('routes', { status: 'skipped', message: `${untried} more paths were not tried` });
      return false;
    }
  }
  const passed = `${routes.length - badPaths}${badPaths > 0 ? ' other' : ''} paths set`;
  findings.add(
    'routes',
    matrix.readsBack === false
      ? {
          status: 'warning',
          message: `${passed}, but not all can be read back, so a stuck relay may go unseen`,
        }
      : { status: 'ok', message: `${passed} and read back` },
  );
  return badPaths === 0;
}

function reflectionChange(first: SweepData, second: SweepData, input: number): number {
  const stride = 2 * first.ports ** 2;
  let sum = 0;
  for (let at = 2 * input * (first.ports + 1); at < first.s.length; at += stride) {
    sum += (first.s[at] - second.s[at]) ** 2 + (first.s[at + 1] - second.s[at + 1]) ** 2;
  }
  return Math.sqrt((sum * stride) / first.s.length);
}

/** Read-back shows only what the switch believes. This shows that each VNA port is cabled to its own input. */
export async function checkSignal(
  bench: Bench,
  matrix: SwitchMatrix,
  sweep: () => Promise<SweepData>,
  findings: Findings,
  signal: AbortSignal,
): Promise<void> {
  await findings.attempt('signal', async () => {
    if (!matrix.wiring.canPark)
      return { status: 'skipped', message: 'it cannot park, so there is no reading to compare with' };
    await matrix.park(signal);
    const [parked, parkedAgain] = [await sweep(), await sweep()];
    const deaf: number[] = [];
    for (const [input, [route]] of singleRoutes(bench).entries()) {
      if (!route) continue;
      await matrix.route(route, signal);
      const noise = reflectionChange(parked, parkedAgain, input);
      if (reflectionChange(parked, await sweep(), input) <= NOISE_MARGIN * noise + SMALLEST_CHANGE)
        deaf.push(testPortOf(bench, input));
    }
    if (deaf.length === 0) return 'each VNA port sees its input move';
    const message =
      `VNA port ${deaf.join(' and ')} reads the same whether its input is routed or parked. ` +
      'Check that each VNA port is cabled to its own input.';
    return { status: 'failed', message };
  });
}
