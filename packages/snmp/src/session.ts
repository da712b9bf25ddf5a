// Turns our options into a net-snmp session, and its errors into ours.
import { isIPv6 } from 'node:net';
import netSnmp from 'net-snmp';
import type { Session, User } from 'net-snmp';
import { SnmpError } from './errors';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS } from './types';
import type { SnmpOptions } from './types';

const { AuthProtocols, ErrorStatus, PrivProtocols, ResponseInvalidCode, SecurityLevel } = netSnmp;

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

export function parseAddress(address: string): Endpoint {
  const text = address.trim().replace(/^(udp|snmp):(\/\/)?(?!\d+$)/i, '');
  if (isIPv6(text)) return { host: text, port: 161 };
  const [, bracketed, plain, digits = '161'] = /^(?:\[(.+)\]|([\w.-]+))(?::(\d+))?$/.exec(text) ?? [];
  const [host, port] = [bracketed ?? plain, Number(digits)];
  if (!host || (bracketed && !isIPv6(bracketed)) || port < 1 || port > 65_535) {
    // Some tools write community@host.
    const shown = address.replace(/^.*@/s, '...@');
    throw new SnmpError('BAD_ADDRESS', `"${shown}" is not an SNMP address. Write it as host or host:port.`);
  }
  return { host, port };
}

const badSetting = (message: string): SnmpError => new SnmpError('BAD_SETTING', message);

function userOf({ user, authKey, privKey, authProtocol = 'sha', privProtocol = 'aes' }: SnmpOptions): User {
  if (!user) throw badSetting('SNMP version 3 needs a user.');
  if (privKey !== undefined && authKey === undefined) {
    throw badSetting('An SNMP privacy key needs an authentication key too.');
  }
  if ([authKey, privKey].some((key) => key !== undefined && key.length < 8)) {
    throw badSetting('An SNMP version 3 key has at least 8 characters.');
  }
  if (!AUTH_PROTOCOLS.includes(authProtocol) || !PRIV_PROTOCOLS.includes(privProtocol)) {
    throw badSetting(
      `authProtocol is one of ${AUTH_PROTOCOLS.join(', ')}, and privProtocol one of ${PRIV_PROTOCOLS.join(', ')}.`,
    );
  }
  if (authKey === undefined) return { name: user, level: SecurityLevel.noAuthNoPriv };
  const authenticated = { name: user, authKey, authProtocol: AuthProtocols[authProtocol] };
  if (privKey === undefined) return { ...authenticated, level: SecurityLevel.authNoPriv };
  return {
    ...authenticated,
    level: SecurityLevel.authPriv,
    privKey,
    privProtocol: PrivProtocols[privProtocol],
  };
}

/** Checks the options at once, and returns what opens a session with them. */
export function sessionOpener({ host, port }: Endpoint, options: SnmpOptions): () => Session {
  const { version = options.user ? '3' : '2c', timeoutMs = 2000, retries = 1, context } = options;
  if (!(timeoutMs > 0 && timeoutMs < 2 ** 31)) throw badSetting('The SNMP timeout must be above zero.');
  const common = {
    port,
    retries,
    timeout: timeoutMs,
    transport: isIPv6(host) ? 'udp6' : 'udp4',
    // Otherwise the value of another OID could pass for the one that was asked for.
    reportOidMismatchErrors: true,
  } as const;
  if (version === '3') {
    const user = userOf(options);
    return () => netSnmp.createV3Session(host, user, { ...common, context });
  }
  if (version !== '1' && version !== '2c') throw badSetting("The SNMP version is '1', '2c' or '3'.");
  if ((options.user ?? options.authKey ?? options.privKey) !== undefined) {
    throw badSetting(`A user and keys belong to SNMP version 3, not ${version}. Give a user and version 3.`);
  }
  const number = version === '1' ? netSnmp.Version1 : netSnmp.Version2c;
  return () => netSnmp.createSession(host, options.community ?? 'public', { ...common, version: number });
}

/** The library's own error is never passed on, nor kept as a cause: one of its messages quotes the community. */
export function translateError(error: Error, address: string, request: string): SnmpError {
  const { status, code } = error as { status?: unknown; code?: unknown };
  const agent = `The SNMP agent at ${address}`;
  if (error.name === 'RequestTimedOutError') {
    return new SnmpError(
      'TIMEOUT',
      `${agent} did not answer. Check its address and SNMP version; a wrong community or privacy key looks the same.`,
    );
  }
  if (error.name === 'RequestFailedError') {
    const [reason, oid] = error.message.split(': ');
    if (status === ErrorStatus.NoSuchName && !request.startsWith('SET'))
      return missingOid(address, oid ?? request);
    return new SnmpError(
      'REFUSED',
      `${agent} refused ${request} (${reason}). Check the OID, the value and the rights of this community or user.`,
    );
  }
  if (code === ResponseInvalidCode.EAuthFailure || code === ResponseInvalidCode.ECouldNotDecrypt) {
    const reason = /^(Unknown User Name|Unsupported Security Level|Not In Time Window)/.exec(
      error.message,
    )?.[1];
    return new SnmpError(
      'AUTHENTICATION_FAILED',
      `${agent} did not accept the credentials${reason ? ` (${reason})` : ''}. Check the user, the keys and their protocols.`,
    );
  }
  if (typeof code === 'string') {
    return new SnmpError('CONNECTION_FAILED', `${agent} cannot be reached (${code}). Check its address.`);
  }
  const reason = typeof code === 'number' ? ` (${ResponseInvalidCode[code]})` : '';
  return new SnmpError(
    'BAD_REPLY',
    `${agent} gave an invalid reply to ${request}${reason}. Check its SNMP version.`,
  );
}

export const missingOid = (address: string, oid: string): SnmpError =>
  new SnmpError(
    'NO_SUCH_OID',
    `The SNMP agent at ${address} has no ${oid}. Check the OID, or the profile and index, with snmpwalk.`,
  );
