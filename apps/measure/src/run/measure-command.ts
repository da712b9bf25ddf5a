import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { MeasureCommandOptions } from '../commands/measure';
import { loadBench } from '../config/load';
import type { Bench } from '../config/load';
import { parsePortList } from '../input/port-list';
import { attachLivePage } from '../live/attach';
import { misuse } from '../options';
import { limitHeapGrowth } from '../files/release-memory';
import { printResult } from '../terminal/output';
import { conclude, describeConclusion } from './conclude';
import { measure } from './measure';
import { Operator } from './operator';
import { JOURNAL_FILE } from './run-file';
import { watched } from './watched';

/** The drift reference is still visited, so that a calibration can be applied later. */
function withoutCorrection(bench: Bench): Bench {
  const { config } = bench;
  const keepsReference =
    config.drift.reference === 'auto' && bench.wiring.canPark && config.switch.type !== 'manual';
  return {
    ...bench,
    config: {
      ...config,
      calibration: { ...config.calibration, method: 'none' },
      idleLoads: { method: 'none' },
      drift: keepsReference ? { ...config.drift, reference: 'parked' } : config.drift,
    },
  };
}

function portsToRemeasure({ remeasure, resume }: MeasureCommandOptions, { portMap }: Bench): number[] {
  if (remeasure === undefined) return [];
  if (!resume) throw misuse('--remeasure changes a run that exists, so it needs --resume.');
  const ports = parsePortList(remeasure, '--remeasure');
  const unknown = ports.find((wanted) => !portMap.ports.some(({ port }) => port === wanted));
  if (unknown !== undefined) throw misuse(`--remeasure: the array has no port ${unknown}.`);
  return ports;
}

export async function measureCommand(path: string, options: MeasureCommandOptions): Promise<void> {
  limitHeapGrowth();
  const { out, resume, ui } = options;
  const configured = await loadBench(path);
  const bench = options.uncorrected ? withoutCorrection(configured) : configured;
  const remeasure = portsToRemeasure(options, bench);
  let hasStarted = false;
  const nextStep = (): string | undefined =>
    hasStarted && existsSync(join(out, JOURNAL_FILE))
      ? 'The sweeps so far are kept: add --resume to continue.'
      : undefined;

  const operator = new Operator();
  operator.subscribe(({ type }) => (hasStarted ||= type === 'start'));
  await using livePage = ui === undefined ? undefined : await attachLivePage(ui, operator, bench.portMap);
  const { record, pairs, steppingSeconds } = await watched(
    { label: 'Measuring', nextStep, hasOtherControls: livePage !== undefined },
    () => measure(bench, out, operator, { resume, remeasure }),
    operator,
  );
  const conclusion = await conclude(out, record, bench.config.array.preset);
  printResult({ pairs, steppingSeconds, ...conclusion }, options, () => [
    `Measured ${pairs} pairs.`,
    ...describeConclusion(conclusion),
  ]);
}
