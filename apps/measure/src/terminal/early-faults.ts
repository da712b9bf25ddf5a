// The faults that a run names while it goes on, for the terminal and for the result.
import type { Finding, RunEvent } from '@arraylab/core';
import type { Operator } from '@arraylab/engine';
import { inCommandTerms } from './command-terms';

type FaultEvent = Extract<RunEvent, { type: 'fault' }>;

export function describeFault({ severity, message, advice, doneSweeps, totalSweeps }: FaultEvent): string {
  const label = severity === 'fault' ? 'fault' : 'possible fault';
  return `${label} after ${doneSweeps} of ${totalSweeps} sweeps: ${message} ${advice}`.trimEnd();
}

export interface EarlyFault extends Finding, Pick<FaultEvent, 'doneSweeps' | 'totalSweeps'> {
  /** It was mended, or more sweeps showed that there was none. */
  cleared: boolean;
}

/** A list that follows the operator's run. */
export function collectEarlyFaults(operator: Operator): EarlyFault[] {
  const faults: EarlyFault[] = [];
  operator.subscribe((event) => {
    if (event.type === 'fault') {
      const { kind, severity, ports, message, doneSweeps, totalSweeps } = event;
      faults.push({
        kind,
        severity,
        ports,
        message: inCommandTerms(message),
        doneSweeps,
        totalSweeps,
        cleared: false,
      });
    }
    if (event.type !== 'fault-cleared') return;
    for (const fault of faults) fault.cleared ||= fault.ports.join() === event.ports.join();
  });
  return faults;
}
