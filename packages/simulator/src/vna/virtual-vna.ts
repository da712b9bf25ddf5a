import type { Instrument } from '../links/instrument';
import type { Commands } from '../scpi/command-table';
import { createScpiInstrument } from '../scpi/scpi-instrument';
import { ANRITSU } from './anritsu';
import { channelRouter } from './channels';
import { CMT } from './cmt';
import type { Dialect } from './dialect';
import { ENA } from './ena';
import { FIELDFOX } from './fieldfox';
import { LIBREVNA } from './librevna';
import { PNA } from './pna';
import { SIGLENT } from './siglent';
import type { VnaModel } from './vna-model';
import { ZNB } from './znb';

/** The command set to simulate: Keysight PNA, ENA or FieldFox, R&S ZNB, Copper Mountain, Siglent, LibreVNA or Anritsu. */
export type VnaFamily = 'pna' | 'ena' | 'znb' | 'cmt' | 'siglent' | 'librevna' | 'anritsu' | 'fieldfox';

export const DIALECTS = {
  pna: PNA,
  ena: ENA,
  znb: ZNB,
  cmt: CMT,
  siglent: SIGLENT,
  librevna: LIBREVNA,
  anritsu: ANRITSU,
  fieldfox: FIELDFOX,
} satisfies Record<VnaFamily, Dialect>;

/** Every family that the simulator can play, for a menu or a test that tries them all. */
export const VNA_FAMILIES = Object.keys(DIALECTS) as readonly VnaFamily[];

/** Lets the faults that change an analyzer behind its client's back strike. Returns false after a restart. */
function survivesFaults(analyzer: VnaModel, { clients }: Instrument): boolean {
  const { faults } = analyzer;
  if (faults.take('preset', 'vna')) analyzer.preset();
  const { saved } = analyzer;
  if (faults.take('correction-lost', 'vna')) saved.settings.correction = 'none';
  if (faults.take('one-port-calibration', 'vna')) saved.settings.calibrationKind = 'one-port';
  if (faults.take('response-calibration', 'vna')) saved.settings.calibrationKind = 'response';
  if (faults.take('cw-mode', 'vna')) saved.setStimulus({ sweepType: 'CW' });
  if (!faults.take('restart', 'vna')) return true;
  for (const client of clients) client.drop();
  analyzer.reset();
  analyzer.status.powerOn();
  return false;
}

export const createVnaInstrument = (
  analyzer: VnaModel,
  dialect: Dialect,
  more?: (channel: VnaModel) => Commands,
): Instrument =>
  createScpiInstrument({
    name: 'vna',
    commands: channelRouter(analyzer, (channel) => ({ ...dialect.commands(channel), ...more?.(channel) })),
    status: analyzer.status,
    faults: analyzer.faults,
    beforeMessage: (instrument) => survivesFaults(analyzer, instrument),
    ...dialect.wire,
  });
