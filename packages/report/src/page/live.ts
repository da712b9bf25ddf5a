import { fromBase64 } from '../base64';
import type { Figure } from '../figure';
import type { LiveSnapshot } from '../live/snapshot';
import { levelAxis } from '../views/curves';
import { matrixFigure } from '../views/matrix';
import { historyFigures } from '../views/run-figures';
import { brief, fixed, frequency, frequencyAxis, subtitleOf } from '../words';
import { byId, element } from './dom';
import { PlotCard, PlotGroup } from './plot-card';
import { pollState, send } from './poll';

const PHASES: Record<LiveSnapshot['phase'] | 'lost', readonly [words: string, tone: string]> = {
  starting: ['Starting', ''],
  measuring: ['Measuring', ''],
  prompt: ['Waiting for you', 'warning'],
  paused: ['Paused', 'warning'],
  finishing: ['Working', ''],
  done: ['Finished', 'pass'],
  stopped: ['Stopped', 'warning'],
  failed: ['Failed', 'fail'],
  lost: ['No contact', 'fail'],
};

function showPhase(phase: keyof typeof PHASES, message: string): void {
  const [words, tone] = PHASES[phase];
  const isWaiting = phase === 'prompt' || phase === 'paused';
  const isWorking = phase === 'starting' || phase === 'measuring' || phase === 'finishing';
  document.title = `${words}: arraylab run`;
  byId('status').className = `verdict ${tone}`;
  byId('phase').textContent = words;
  byId('message').textContent = phase === 'prompt' ? '' : message;
  byId('prompt').hidden = phase !== 'prompt';
  byId('prompt').classList.toggle('long', message.length > 110);
  // Rewriting an alert makes a screen reader say it again.
  if (phase === 'prompt' && byId('prompt-text').textContent !== message)
    byId('prompt-text').textContent = message;
  byId<HTMLButtonElement>('pause').disabled = phase !== 'starting' && phase !== 'measuring';
  byId<HTMLButtonElement>('proceed').disabled = !isWaiting;
  byId<HTMLButtonElement>('stop').disabled = !isWorking && !isWaiting;
}

function showReadings(state: LiveSnapshot): void {
  const { done, total, drift, sensorReadings } = state;
  Object.assign(byId('progress'), { value: done, max: total || 1 });
  const sensors = new Map(sensorReadings.map((sample) => [sample.sensor, sample]));
  const readings = [
    [
      state.phase === 'finishing' ? 'Done' : 'Sweeps',
      `${done.toLocaleString('en-US')} of ${total.toLocaleString('en-US')}`,
    ],
    ['Time remaining', state.remaining || '–'],
    [
      'Cable drift',
      drift
        .at(-1)
        ?.phaseDeg.map((phaseDeg) => fixed(phaseDeg, 2, '°'))
        .join(', ') ?? '–',
    ],
    ...[...sensors.values()].map(({ sensor, value, unit }) => [
      sensor,
      value === null ? 'no reading' : `${brief(value)} ${unit}`,
    ]),
    ['Retries', String(state.retryCount)],
  ];
  byId('readings').replaceChildren(
    ...readings.map(([name, value]) => element('p', {}, element('small', {}, name), element('b', {}, value))),
  );
  const item = (className: string, tag: string, text: string): HTMLElement =>
    element('li', { className }, element('b', {}, tag), ' ', element('span', {}, text));
  const faults = (state.faults ?? []).map(({ severity, message, advice }) =>
    item(severity, severity === 'fault' ? 'fault' : 'possible fault', `${message} ${advice}`),
  );
  // Rewriting an alert makes a screen reader say it again.
  if (byId('faults').textContent !== faults.map(({ textContent }) => textContent).join(''))
    byId('faults').replaceChildren(...faults);
  byId('warnings').replaceChildren(...state.warnings.map((message) => item('warning', 'warning', message)));
  byId('retries').replaceChildren(
    ...state.retries.map(({ elapsedSeconds, ports, reason }) =>
      item('', 'retry', `At ${fixed(elapsedSeconds, 0)} s, ports ${ports.join(', ')}: ${reason}`),
    ),
  );
}

function fillingMatrix({
  matrix,
  matrixHz,
  portCount,
  simulated,
  isCorrected,
}: LiveSnapshot): Figure | undefined {
  if (portCount === 0) return undefined;
  const levelsDb = new Float32Array(fromBase64(matrix)).map((level) => (level === 0 ? NaN : (1 - level) / 2));
  const subtitle = subtitleOf(
    simulated,
    frequency(matrixHz),
    isCorrected ? 'corrected for the paths' : 'uncorrected',
  );
  return { ...matrixFigure(portCount, levelsDb, subtitle, [-90, 0]), gapLabel: 'not measured' };
}

function latestTrace({ trace, simulated, isCorrected }: LiveSnapshot): Figure | undefined {
  if (trace.curves.length === 0) return undefined;
  const { axis, place } = frequencyAxis(trace.frequenciesHz);
  const curves = trace.curves.map(({ name, levelsDb }) => ({
    name,
    x: trace.frequenciesHz.map(place),
    y: levelsDb,
  }));
  const y = levelAxis('|S| (dB)', [[0, -80], ...curves.map((curve) => curve.y)], 130);
  return {
    kind: 'lines',
    title: 'Latest sweep',
    tall: true,
    subtitle: subtitleOf(simulated, isCorrected ? 'Corrected for the paths' : 'Uncorrected'),
    x: axis,
    y,
    curves,
  };
}

function firstArc({ referenceArc, simulated, isCorrected, faults = [] }: LiveSnapshot): Figure | undefined {
  if (!referenceArc) return undefined;
  const { element, frequencyHz, thetaDeg, cuts } = referenceArc;
  const curves = cuts.map(({ polarization, phiDeg, arcDb }) => ({
    name: `${polarization}, φ = ${phiDeg}°`,
    x: thetaDeg,
    y: arcDb,
  }));
  const doubts = [
    isCorrected ? 'provisional' : 'uncorrected',
    ...(faults.length > 0 ? ['with a fault'] : []),
  ];
  return {
    kind: 'lines',
    title: `ARC of reference element [${element.join()}]`,
    tall: true,
    subtitle: subtitleOf(simulated, frequency(frequencyHz), ...doubts),
    x: { label: 'Scan angle θ (°)' },
    y: levelAxis('|ARC| (dB)', [[0, -20], ...curves.map((curve) => curve.y)], 50),
    curves,
  };
}

export async function followRun(): Promise<void> {
  let shown: LiveSnapshot | undefined;
  byId('pause').onclick = () => send('pause');
  byId('proceed').onclick = byId('answer').onclick = (event) => {
    if (event.detail < 2) send(`proceed?wait=${shown?.wait}`);
  };
  byId('stop').onclick = () => {
    if (confirm('Stop the run? It can be resumed later.')) send('stop');
  };
  const [matrix, trace, arc] = [0, 1, 2].map(() => new PlotCard(byId('live-plots')));
  const history = new PlotGroup(byId('history-plots'));

  await pollState<LiveSnapshot>((state) => {
    if (!state) {
      shown = undefined;
      showPhase('lost', 'The run has ended or cannot be reached; see its terminal.');
    } else {
      if (state.phase === 'prompt' && state.wait !== shown?.wait) scrollTo(0, 0);
      shown = state;
      byId('simulated').hidden = !state.simulated;
      showPhase(state.phase, state.message);
      if (state.faults?.length) document.title = `Fault. ${document.title}`;
      showReadings(state);
      matrix.show(fillingMatrix(state));
      trace.show(latestTrace(state));
      arc.show(firstArc(state));
      history.show(historyFigures(state));
    }
  });
}
