import { keysightStyle } from '../scpi/reply-style';
import type { Dialect } from './dialect';
import { numberedTraceCommands } from './numbered-traces';

/** Keysight ENA E5071C. */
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
  commands: numberedTraceCommands,
};
