import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from './needs';

async function freeUdpPort() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const { port } = socket.address();
  await new Promise((resolve) => socket.close(resolve));
  return port;
}

/** Starts Net-SNMP's agent on loopback, with these lines as its whole configuration. */
export async function startSnmpd(configLines, port) {
  port ??= await freeUdpPort();
  const folder = mkdtempSync(join(tmpdir(), 'arraylab-snmpd-'));
  const config = join(folder, 'test.conf');
  writeFileSync(config, `${configLines.join('\n')}\n`);
  const args = ['-f', '-Lo', '-C', '-c', config, '-I', '-smux', `udp:127.0.0.1:${port}`];
  const child = spawn(findProgram('snmpd'), args, { env: { MIBS: '', SNMP_PERSISTENT_DIR: folder } });
  const exited = once(child, 'exit');
  let log = '';
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => (log += text).includes('NET-SNMP version') && resolve());
    exited.then(() => reject(new Error(`snmpd stopped:\n${log}`)), reject);
  });
  return {
    port,
    address: `127.0.0.1:${port}`,
    async stop() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
