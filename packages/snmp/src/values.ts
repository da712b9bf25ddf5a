import netSnmp from 'net-snmp';
import type { Varbind } from 'net-snmp';
import { SnmpError } from './errors';
import type { SnmpAssignment, SnmpValue } from './types';

const { ObjectType } = netSnmp;

/** Checks an OID, and drops the leading dot that Net-SNMP's tools print. */
export function normalizeOid(oid: string): string {
  const bare = oid
    .trim()
    .replace(/^\./, '')
    .replace(/^iso\./, '1.');
  if (!/^[0-2](\.\d{1,10})+$/.test(bare)) {
    throw new SnmpError('BAD_SETTING', `"${oid}" is not a numeric OID. Write it like 1.3.6.1.2.1.1.1.0.`);
  }
  return bare.split('.').map(Number).join('.');
}

/** An Opaque may wrap a float, as a tag of two bytes, a length and the IEEE 754 bytes. */
function decodeOpaque(bytes: Buffer): SnmpValue {
  const hex = bytes.toString('hex');
  if (hex.startsWith('9f7804') && bytes.length === 7) return bytes.readFloatBE(3);
  if (hex.startsWith('9f7908') && bytes.length === 11) return bytes.readDoubleBE(3);
  return `0x${hex}`;
}

/** Undefined where the agent says that it has no value. */
export function decodeValue({ type, value }: Varbind): SnmpValue | undefined {
  if (value === null || value === undefined) return undefined;
  if (typeof value === 'boolean') return Number(value);
  if (!Buffer.isBuffer(value)) return value;
  if (type === ObjectType.Counter64) return BigInt(`0x0${value.toString('hex')}`);
  return type === ObjectType.Opaque ? decodeOpaque(value) : value.toString().replace(/\0+$/, '');
}

export function encodeAssignment({ oid, value, type }: SnmpAssignment): Varbind {
  const target = normalizeOid(oid);
  if (type === 'string' || (type === undefined && typeof value === 'string')) {
    return { oid: target, type: ObjectType.OctetString, value: String(value) };
  }
  const unsigned = type === 'unsigned';
  if (typeof value !== 'number' || value !== (unsigned ? value >>> 0 : value | 0)) {
    const wanted = unsigned ? 'an unsigned' : 'a';
    throw new SnmpError(
      'BAD_SETTING',
      `${target} cannot be set to ${value}: it is not ${wanted} 32-bit integer.`,
    );
  }
  return { oid: target, type: unsigned ? ObjectType.Gauge : ObjectType.Integer, value };
}
