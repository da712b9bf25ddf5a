import { keysightStyle } from '../scpi/reply-style';
import type { Dialect } from './dialect';
import { isModel, without } from './models';
import { numberedTraceCommands } from './numbered-traces';

const LACKING_ON_FIRST_MODELS = /^SERVice:SWEep|^TRIGger\[:SEQuence\]:(AVERage|SCOPe|POINt)/;

/** Keysight ENA E5071C, or the model that its identity names. */
export const ENA: Dialect = {
  identity: (serial) => `Agilent Technologies,E5071C,${serial},A.09.30`,
  style: keysightStyle(2),
  portCounts: [2, 4],
  hasHislip: false,
  points: [2, 20_001],
  mostAverages: 999,
  presetTraces: { Tr1: 'S11' },
  presetSettings: { triggerSource: 'INT', averageCount: 16 },
  blockDigits: 6,
  // Every channel takes settings, whether or not it is displayed.
  channels: { most: 16, roots: /^(SENS|CALC|SOUR|INIT)/, madeBy: /./ },
  commands(analyzer) {
    const commands = numberedTraceCommands(analyzer);
    return isModel(analyzer, /^E506[12]A/) ? without(commands, LACKING_ON_FIRST_MODELS) : commands;
  },
};
