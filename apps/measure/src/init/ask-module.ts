import { misuse, parseChoice } from '@arraylab/core/internal';
import { parseAddress } from '@arraylab/scpi';
import type { BenchConfigInput } from '../config/types';
import type { Questions } from './questions';

export interface ModuleOptions {
  readonly module?: string;
  readonly moduleAddress?: string;
}

type Module = NonNullable<BenchConfigInput['calibration']>['module'];

const USUAL_PORT = process.platform === 'win32' ? 'COM3' : '/dev/ttyACM0';

/** The electronic calibration module, if the lab has one. */
export async function askModule(
  options: ModuleOptions,
  questions: Questions,
  method: string,
): Promise<Module> {
  const { moduleAddress, module: given = moduleAddress && 'librecal' } = options;
  if (method !== 'paths') {
    if (given === undefined) return undefined;
    throw misuse(`--module is for --calibration paths; "${method}" uses no standards.`);
  }
  const question = 'Electronic calibration module, for one connection per port: librecal, ecal or none';
  const type = await questions.ask(
    { option: '--module', given, question, fallback: 'none' },
    (answer, option) => parseChoice(answer, ['librecal', 'ecal', 'none'] as const, option),
  );
  if (type !== 'librecal') {
    if (moduleAddress !== undefined) throw misuse('--module-address is for --module librecal.');
    return type === 'ecal' ? { type, port: 'A' } : undefined;
  }
  const address = await questions.ask(
    { option: '--module-address', given: moduleAddress, question: 'Its serial port', fallback: USUAL_PORT },
    (answer) => parseAddress(answer) && answer,
  );
  return { type, address, port: 1 };
}
