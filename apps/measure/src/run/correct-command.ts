import type { CorrectCommandOptions } from '../commands/correct';
import { loadBench } from '../config/load';
import { limitHeapGrowth } from '../files/release-memory';
import { printResult } from '../terminal/output';
import { conclude, describeConclusion } from './conclude';
import { recorrect } from './recorrect';
import { watched } from './watched';

export async function correctCommand(folder: string, options: CorrectCommandOptions): Promise<void> {
  limitHeapGrowth();
  const bench = options.config === undefined ? undefined : await loadBench(options.config);
  const record = await watched({ label: 'Correcting' }, (operator) =>
    recorrect(folder, operator, { ...options, bench }),
  );
  const conclusion = await conclude(options.out ?? folder, record, bench?.config.array.preset);
  printResult(conclusion, options, describeConclusion);
}
