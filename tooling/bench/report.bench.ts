// The report's size and cost, its speed in Chromium, and what the live page adds to each sweep. SIDE=4 makes the page small.
import { join } from 'node:path';
import { ArrayAnalyzer, gridPortMap } from '@arraylab/core';
import { ReportBuilder } from '@arraylab/report';
import { dipoleArray } from '@arraylab/simulator';
import { startLivePage } from '@arraylab/report/live';
import { writeTouchstone } from '@arraylab/touchstone';
import type { Benchmark, Figure } from './benchmark';
import { timeArraylab } from './process';
import { timeRelease } from './release';
import { timeReportPage } from './report-page';
import type { PageTimes } from './report-page';

const POINTS = 201;
const panel = (side: number): ReturnType<typeof gridPortMap> =>
  gridPortMap({ columns: side, rows: side, pitchXM: 0.0508 });

/** The cost does not depend on the values, so one matrix stands for every frequency. */
function buildReport(side: number): Figure {
  const map = panel(side);
  const [point] = dipoleArray(map, [2.9e9]);
  const analyzer = new ArrayAnalyzer(map);
  analyzer.add(point);
  const summary = analyzer.summary({ name: 'panel' });

  const startMs = performance.now();
  const report = new ReportBuilder(map);
  for (let index = 0; index < POINTS; index++) report.add({ ...point, frequencyHz: 2.7e9 + 2e6 * index });
  const megabytes = Buffer.byteLength(report.toHtml(summary)) / 1e6;
  return {
    name: `report.html, ${map.ports.length} ports x ${POINTS} points`,
    ours: `${megabytes.toFixed(1)} MB in ${((performance.now() - startMs) / 1e3).toFixed(2)} s`,
    target: 'under 15 MB',
    met: megabytes < 15,
  };
}

async function publishSweeps(): Promise<Figure> {
  const ignore = (): void => undefined;
  const page = await startLivePage({
    portMap: panel(16),
    controls: { pause: ignore, proceed: ignore, stop: ignore },
  });
  const [portCount, totalSweeps] = [512, 130_816];
  const frequenciesHz = new Float64Array(POINTS).map((_, index) => 2.7e9 + 2e6 * index);
  page.publish({ type: 'start', portCount, frequenciesHz, totalSweeps, doneSweeps: 0, simulated: true });
  const s = new Float64Array(8 * POINTS).fill(0.01);
  const startMs = performance.now();
  for (let doneSweeps = 0; doneSweeps < totalSweeps; doneSweeps++) {
    const ports = [1 + (doneSweeps >> 9), 1 + (doneSweeps % portCount)];
    page.publish({ type: 'sweep', ports, s, doneSweeps, totalSweeps, remainingSeconds: 1 });
  }
  const microseconds = (1e3 * (performance.now() - startMs)) / totalSweeps;
  await page.close();
  return { name: 'live page, cost of a sweep', ours: `${microseconds.toFixed(1)} µs` };
}

/** Each version's own `analyze` makes its page from one file, in which one matrix stands for every frequency. */
async function* openInChromium(scratch: string, side: number): AsyncIterable<Figure> {
  const map = panel(side);
  const [point] = dipoleArray(map, [2.9e9]);
  const path = join(scratch, `array.s${map.ports.length}p`);
  await writeTouchstone(
    path,
    Array.from({ length: POINTS }, (_, index) => ({ ...point, frequencyHz: 2.7e9 + 2e6 * index })),
  );
  const flags = ['--grid', `${side}x${side}`, '--pitch', '50.8mm', '--noise', '-80dB'];
  const [ourFolder, releaseFolder] = [join(scratch, 'ours'), join(scratch, 'release')];
  await Promise.all([
    timeArraylab(['analyze', path, ...flags, '--out', ourFolder]),
    timeRelease(['analyze', path, ...flags, '--out', releaseFolder]),
  ]);
  const ours = await timeReportPage(join(ourFolder, 'report.html'));
  const release = await timeReportPage(join(releaseFolder, 'report.html'));
  const compare = (name: string, secondsOf: (times: PageTimes) => number, target?: number): Figure => ({
    name: `${map.ports.length} ports in Chromium, ${name}`,
    ours: `${secondsOf(ours).toFixed(2)} s`,
    peer: `the release ${secondsOf(release).toFixed(2)} s`,
    ratio: secondsOf(release) / secondsOf(ours),
    ...(target !== undefined && { target: `${target} s`, met: secondsOf(ours) <= target }),
  });
  const sorted = ({ changeSeconds }: PageTimes): number[] => changeSeconds.toSorted((a, b) => a - b);
  const count = ours.changeSeconds.length;
  yield compare('first plots', (times) => times.firstPlotsSeconds, 3);
  yield compare('all plots', (times) => times.allPlotsSeconds);
  yield compare(`change of element, median of ${count}`, (times) => sorted(times)[count >> 1], 0.3);
  yield compare('change of element, slowest', (times) => sorted(times)[count - 1], 0.3);
}

const benchmark: Benchmark = async function* (scratch) {
  const side = Number(process.env.SIDE ?? 16);
  yield* openInChromium(scratch, side);
  yield buildReport(8);
  if (side > 8) yield buildReport(side);
  yield await publishSweeps();
};

export default benchmark;
