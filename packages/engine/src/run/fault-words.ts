// What the operator is told to do about a fault that is found during a run.
import type { Finding } from '@arraylab/core';
import { formatPortList } from '@arraylab/core/internal';

export const namePorts = (ports: readonly number[]): string =>
  `port${ports.length > 1 ? 's' : ''} ${formatPortList(ports)}`;

const IN_THE_MAP: readonly Finding['kind'][] = ['swapped-cables', 'swapped-polarizations', 'polarity'];

/** What is known of the run that a fault was found in. */
export interface FaultContext {
  readonly pauses: boolean;
  readonly isCorrected: boolean;
  /** With a manual switch, a run does not look whether a port has been mended. */
  readonly isManual: boolean;
}

export function adviceOn({ kind, ports }: Finding, { pauses, isCorrected, isManual }: FaultContext): string {
  const toMend = isManual
    ? `stop the run first, and resume it with \`remeasure\` ${ports.join()}.`
    : `pause or stop the run first: ${namePorts(ports)} will then be measured again.`;
  const byMap = "correct the run's ports.csv afterwards and run `recorrect`";
  const sentences = [
    !isCorrected && 'The cables are not calibrated out, so an unusual cable could look the same.',
    !pauses && ports.length === 0 && `The run goes on. If only the map is wrong, ${byMap}.`,
    !pauses && ports.length > 0 && `The run goes on. To mend it now, ${toMend}`,
    !pauses && IN_THE_MAP.includes(kind) && `Or leave the cables, ${byMap}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

export function mendingPrompt(ports: readonly number[], isCalibrated: boolean): string {
  const list = ports.join();
  const mend = `Mend ${namePorts(ports)} at the element end, and touch no other cable.`;
  return isCalibrated
    ? `${mend} The calibration holds only for the same cable on the same switch output. If you change either, stop the run, run \`calibrate\` with \`ports\` ${list}, and resume.`
    : mend;
}

export const describeMending = (ports: readonly number[], others: number): string =>
  `The sweeps of ${namePorts(ports)} were made again after mending` +
  (others > 0 ? `, and so were ${others} of other ports that held an echo of the fault.` : '.');

export const describeHandling = (ports: readonly number[]): string =>
  `The run was interrupted to mend ${namePorts(ports)}. The results there are right only if each cable is the one that was calibrated, on the same switch output, and bending it adds an error that the interval does not know of.`;

export const describeOtherChange = (ports: readonly number[]): string =>
  `The couplings of ${namePorts(ports)} changed during the run, so the earlier sweeps there are made again. Check that the right cable was moved.`;

export const describeWideChange = (ports: readonly number[]): string =>
  `The couplings of ${namePorts(ports)} are no longer what they were earlier in the run. If no cable was meant to change there, ` +
  'check the connections and resume. Otherwise resume with `remeasure` for those ports, or start a new run in another `folder`.';
