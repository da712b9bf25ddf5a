// What happened during a run. The report and the live page both draw these.
import { amplitudeToDb } from '@arraylab/core';
import type { RunRecord } from '@arraylab/core';
import type { ReportSource } from '../data/source';
import type { Axis, LineFigure } from '../figure';
import { subtitleOf } from '../words';
import { boundedCurve } from './curves';

function timeAxis(samples: readonly { elapsedSeconds: number }[]): { x: Axis; times: number[] } {
  const spanSeconds = samples.at(-1)?.elapsedSeconds ?? 0;
  const [name, seconds] = spanSeconds > 7200 ? ['h', 3600] : spanSeconds > 180 ? ['min', 60] : ['s', 1];
  const times = samples.map(({ elapsedSeconds }) => Number((elapsedSeconds / seconds).toPrecision(6)));
  return { x: { label: `Time into the run (${name})` }, times };
}

/** Drift, then each sensor. */
export function historyFigures({
  drift,
  sensorReadings,
  simulated,
  testPorts,
}: Pick<RunRecord, 'drift' | 'sensorReadings' | 'simulated' | 'testPorts'>): LineFigure[] {
  const figures = [...new Set(sensorReadings.map(({ sensor }) => sensor))].map((name): LineFigure => {
    const readings = sensorReadings.filter(({ sensor }) => sensor === name);
    const { x, times } = timeAxis(readings);
    const curves = [
      boundedCurve(
        '',
        times,
        readings.map(({ value }) => value),
      ),
    ];
    const y = { label: readings[0].unit ? `Reading (${readings[0].unit})` : 'Reading' };
    return { kind: 'lines', title: `Sensor: ${name}`, subtitle: subtitleOf(simulated), x, y, curves };
  });
  if (drift.length === 0) return figures;
  const { x, times } = timeAxis(drift);
  const curves = drift[0].phaseDeg.map((_, index) =>
    boundedCurve(
      `VNA port ${testPorts?.[index] ?? index + 1}`,
      times,
      drift.map(({ phaseDeg }) => phaseDeg[index]),
    ),
  );
  const subtitle = subtitleOf(simulated, 'One way, at each visit to the reference');
  return [
    { kind: 'lines', title: 'Cable drift', subtitle, x, y: { label: 'Phase change (deg)' }, curves },
    ...figures,
  ];
}

export function runFigures({ record, reflectionSpread }: ReportSource, simulated: boolean): LineFigure[] {
  const history = record ? historyFigures(record) : [];
  const spreads = (reflectionSpread ?? record?.reflectionSpread ?? []).filter(({ spread }) => spread > 0);
  if (spreads.length === 0) return history;
  const scatter: LineFigure = {
    kind: 'lines',
    title: 'Repeatability of each port',
    subtitle: subtitleOf(simulated, 'Scatter among the repeated readings of its reflection'),
    x: { label: 'Port', integer: true, range: [0, Math.max(...spreads.map(({ port }) => port)) + 1] },
    y: { label: 'Scatter (dB)' },
    curves: [
      {
        name: '',
        style: 'dots',
        x: spreads.map(({ port }) => port),
        y: spreads.map(({ spread }) => amplitudeToDb(spread)),
      },
    ],
  };
  return [...history, scatter];
}
