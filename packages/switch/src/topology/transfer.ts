// A transfer switch has no common. Each of its positions joins its connectors in pairs.
import { badSetting } from '../errors';

/** By position, from 1 at index 0: the connector that each connector is joined to. */
export type TransferJoins = readonly ReadonlyMap<number, number>[];

export const TRANSFER_CONNECTORS = 4;

const EXAMPLE = 'Copy them from its data sheet, like ["1-3, 2-4", "1-2, 3-4"].';
const TWO_PAIRS = /^j?([1-4])\s*[-–]\s*j?([1-4])[\s,;]+j?([1-4])\s*[-–]\s*j?([1-4])$/i;

/** Makers number the connectors differently, and a wrong guess would swap two paths unseen, so there is no default. */
export function parseTransfer(positions: readonly string[]): TransferJoins {
  if (!Array.isArray(positions) || positions.length !== 2)
    throw badSetting(`transfer lists the connectors that each of its two positions joins. ${EXAMPLE}`);
  const joins = positions.map((text) => {
    const connectors = (TWO_PAIRS.exec(String(text).trim()) ?? []).slice(1).map(Number);
    if (new Set(connectors).size !== TRANSFER_CONNECTORS)
      throw badSetting(`"${text}" in transfer does not join connectors 1 to 4 in two pairs. ${EXAMPLE}`);
    return new Map(connectors.map((connector, index) => [connector, connectors[index ^ 1]]));
  });
  if (joins[0].get(1) === joins[1].get(1))
    throw badSetting(`both positions in transfer join the same connectors. ${EXAMPLE}`);
  return joins;
}
