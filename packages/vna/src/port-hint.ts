// A bare host gets port 5025 unless the family is named, and not every analyzer listens there.
import { InstrumentError, parseAddress } from '@arraylab/scpi';
import type { Family } from './driver';

const USUAL_PORT = 5025;

/** Adds the port that was probably meant to a failure to connect. Any other error is returned as it is. */
export function withPortHint(error: unknown, address: string, family?: Family): unknown {
  if (!(error instanceof InstrumentError && error.code === 'CONNECTION_FAILED')) return error;
  const hinted = (hint: string): InstrumentError =>
    new InstrumentError(error.code, `${error.message} ${hint}`, { cause: error.cause });
  const link = parseAddress(address, family?.tcpPort);
  if (link.kind === 'tcp' && !family && link.port === USUAL_PORT) {
    return hinted(
      'An Anritsu listens on port 5001 and a LibreVNA on 19542: for those, write that port or set "family".',
    );
  }
  const wasTried = link.kind === 'serial' || (link.kind === 'tcp' && link.port === family?.tcpPort);
  if (!family?.tcpPort || wasTried) return error;
  return hinted(`The raw socket of the ${family.name} family is usually on port ${family.tcpPort}.`);
}
