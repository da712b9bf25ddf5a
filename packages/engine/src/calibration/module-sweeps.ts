import { REFLECTS } from '@arraylab/core/calibration';
import type { Route } from '@arraylab/switch';
import type { ModuleState } from '@arraylab/vna';
import { testPortOf } from '../bench/test-ports';
import type { PromptEvent } from '../events';
import type { Step } from '../journal/entries';
import { pathsOf } from '../plan/calibration-plan';
import { routerFor } from '../plan/plan';
import { describePort } from '../session/session';
import type { Supervisor } from '../session/supervisor';
import { keptValues } from '../session/sweep-values';
import { distanceAt, purposeOfState } from './module-kit';
import type { ModuleLink } from './module-link';
import type { ModuleStandards } from './module-standards';
import type { DelaySweeps } from './path-delays';
import type { StandardReadings } from './standard-readings';

/** Through the worst path that can be calibrated, 40 dB each way, a change of state shows this small. */
const WEAKEST_TRACKING = 1e-4;
/** A change of reading counts if it is this many times the difference between two sweeps of one state. */
const ABOVE_NOISE = 10;
/** A path scales the distance between any two states alike, to within its match. One this much smaller is no change. */
const STUCK_SHARE = 0.1;
/** Two states that are nearer than this by their data may well read alike. */
const TELLING_DISTANCE = 0.2;
/** Modules are specified to about 0.01, so a state this far from its data is at fault. */
const WORST_MISFIT = 0.05;
/** How many of the nearest cables are tried for a module that is not on the one that was asked for. */
const SEARCHED_CABLES = 18;

function rmsApart(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let point = 0; 2 * point < first.length; point++) sum += distanceAt(first, second, point) ** 2;
  return Math.sqrt((2 * sum) / first.length);
}

/** Sweeps every state of a module at one mating, and judges them while the cable is still in the operator's hand. */
export class ModuleSweeps {
  private readonly link: ModuleLink;
  private readonly states: readonly ModuleState[];

  constructor(
    private readonly supervisor: Supervisor,
    private readonly standards: StandardReadings,
    module: ModuleStandards,
    /** Given where there are no thrus. */
    private readonly delays?: DelaySweeps,
  ) {
    this.link = module.link;
    this.states = module.characterization.states;
  }

  /** Every state through each of the routes to one port. */
  private stepsOf(routes: readonly Route[]): Step[] {
    return routes.flatMap((route) =>
      this.states.map((_, index) => ({ purpose: purposeOfState(index), route })),
    );
  }

  /** The steps of the states after the third. */
  extraSteps(routes: readonly Route[]): Step[] {
    return routes.flatMap((route) => this.stepsOf([route]).slice(REFLECTS.length));
  }

  private present({ purpose }: Pick<Step, 'purpose'>): Promise<void> {
    return this.link.select(this.states.filter((_, index) => purposeOfState(index) === purpose)[0].name);
  }

  /** Asks for the mating, sweeps it, and says what is wrong with it, if anything. */
  async sweep(
    port: number,
    routes: readonly Route[],
    count: PromptEvent['count'],
  ): Promise<string | undefined> {
    const { stepper } = this.supervisor;
    const { prompter, bench } = stepper.session;
    const modulePort = this.link.module.port;
    this.standards.discard(this.stepsOf(routes), 'its connection was not finished');
    await prompter.request(
      `Put port ${modulePort} of the MODULE on the cable of ${describePort(bench.portMap, port)}.`,
      { type: 'module', ports: [port], modulePort },
      count,
    );
    await this.link.waitUntilReady();
    stepper.journal.markWait();
    await this.supervisor.check();
    // All the states go through one closure of the relay, which would not repeat.
    for (const route of routes) {
      const readings: Float64Array[] = [];
      for (const step of this.stepsOf([route])) {
        await this.present(step);
        for (let repeat = 0; repeat < bench.config.calibration.repeats; repeat++) {
          const { sweep, data } = await stepper.take(step);
          this.standards.add(sweep);
          if (repeat === 0) readings.push(data);
        }
      }
      const problem = await this.judge(port, route, readings);
      if (problem) return problem;
      await this.supervisor.check();
    }
    const { delays } = this;
    for (const purpose of REFLECTS) {
      const steps = routes.map((route) => ({ purpose, route }));
      if (!delays || delays.isDone(steps)) continue;
      await this.present({ purpose });
      await delays.sweep(steps);
    }
    return undefined;
  }

  /** What the states that are beyond three say of a port's sweeps, once all are made. */
  checkFit(port: number, routes: readonly Route[]): string | undefined {
    const misfit = Math.max(...routes.flatMap(pathsOf).map((path) => this.standards.fitStates(path).misfit));
    if (misfit <= WORST_MISFIT) return undefined;
    return `On array port ${port}, the module's states lie up to ${misfit.toFixed(2)} from its characterization. It may be that of another module port, or the power may be too high`;
  }

  private async read(route: Route, count = 1): Promise<Float64Array[]> {
    const { stepper } = this.supervisor;
    const frequenciesHz = stepper.session.sweeper.settings.frequenciesHz;
    return (await stepper.look(route, count)).map((s) =>
      keptValues({ ports: route.length, frequenciesHz, s }, route),
    );
  }

  private async judge(port: number, route: Route, readings: Float64Array[]): Promise<string | undefined> {
    const { states } = this;
    const pairs = states
      .flatMap((first, a) =>
        states.slice(0, a).map((second, b) => ({
          names: `${second.name} and ${first.name}`,
          defined: rmsApart(first.reflection, second.reflection),
          read: rmsApart(readings[a], readings[b]),
        })),
      )
      .filter(({ defined }) => defined > TELLING_DISTANCE);
    const tracking = Math.max(...pairs.map(({ read, defined }) => read / defined));
    const [again] = await this.read(route);
    const floor = Math.max(WEAKEST_TRACKING, ABOVE_NOISE * rmsApart(again, readings[readings.length - 1]));
    if (pairs.length > 0 && tracking < floor) return this.describeAbsence(port, route, floor);
    const stuck = pairs.find(({ read, defined }) => read / defined < STUCK_SHARE * tracking);
    return (
      stuck &&
      `On array port ${port}, the module's states ${stuck.names} read alike, so one of them did not switch`
    );
  }

  /** A cable that is asked for is mistaken for a neighbour on the panel, or the module is still on the one before. */
  private likelyMistakes(port: number): number[] {
    const { ports } = this.supervisor.stepper.session.bench.portMap;
    const asked = ports.find((feed) => feed.port === port) ?? ports[0];
    const distance = (feed: typeof asked): number =>
      Math.abs(feed.port - port) === 1 ? 0 : Math.hypot(feed.column - asked.column, feed.row - asked.row);
    const others = ports.filter((feed) => feed.port !== port).sort((a, b) => distance(a) - distance(b));
    return others.slice(0, SEARCHED_CABLES).map((feed) => feed.port);
  }

  private async describeAbsence(port: number, route: Route, floor: number): Promise<string> {
    const { bench } = this.supervisor.stepper.session;
    const router = routerFor(bench);
    for (const other of bench.access.matrix.isManual ? [] : this.likelyMistakes(port)) {
      const [input] = router.inputsFor(other);
      if (input === undefined) continue;
      await this.link.select(this.states[0].name);
      const [first, again] = await this.read(router.single(input, other), 2);
      await this.link.select(this.states[1].name);
      const [second] = await this.read(router.single(input, other));
      if (rmsApart(first, second) > Math.max(floor, ABOVE_NOISE * rmsApart(first, again)))
        return `The module is on the cable of ${describePort(bench.portMap, other)}, not that of ${describePort(bench.portMap, port)}`;
    }
    return `Through VNA port ${testPortOf(bench, route.indexOf(port))}, array port ${port} does not follow the module's states. The cable is loose, or not on port ${this.link.module.port} of the module, or the module does not switch`;
  }
}
