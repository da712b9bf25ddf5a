import { SnmpError } from '../errors';

/** A client whose agent is a plain table of values by OID. */
export function tableClient(table, onSet = ({ oid, value }) => (table[oid] = value)) {
  return {
    address: 'agent:161',
    get: async (oids) =>
      oids.map((oid) => {
        if (oid in table) return table[oid];
        throw new SnmpError('NO_SUCH_OID', `no ${oid}`);
      }),
    getOptional: async (oid) => table[oid],
    walk: async (root) =>
      Object.entries(table)
        .filter(([oid]) => oid.startsWith(`${root}.`))
        .map(([oid, value]) => ({ oid, value })),
    set: async (assignments) => assignments.forEach(onSet),
  };
}

/** The same table with each OID continuing from `prefix`. */
export const under = (prefix, table) =>
  Object.fromEntries(Object.entries(table).map(([oid, value]) => [`${prefix}.${oid}`, value]));
