// Measures one panel on a calibrated bench, and exits with 2 if any element fails its specification.
//   node production-test.js bench.yaml SERIAL_NUMBER
import { analyzeToFolder, describeSummary, loadBench, measure, openInput, Operator } from '@arraylab/measure';

const [configPath, serialNumber] = process.argv.slice(2);
const folder = `panel-${serialNumber}`;

const bench = await loadBench(configPath);
const operator = new Operator();
operator.subscribe((event) => {
  if (event.type === 'retry' || event.type === 'paused') console.error(event.reason);
});
process.once('SIGINT', () => operator.stop());
await measure(bench, folder, operator, { resume: true });

const run = await openInput(folder, { warn: console.warn });
const specification = { maxArcDb: -8, coneDeg: 20, bandHz: [2.86e9, 2.94e9] };
const summary = await analyzeToFolder(run, bench.portMap, folder, { specification });
console.log(describeSummary(summary).join('\n'));
if (summary.verdict.everyElement.outcome !== 'pass') process.exitCode = 2;
