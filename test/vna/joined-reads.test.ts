import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { connectVna } from '@arraylab/vna';
import { describe, expect, it, onTestFinished } from 'vitest';
import { failure, startRig } from './rig';

const JOINED = /SDATA;/;
const joinedIn = (sent) => sent.filter((message) => JOINED.test(message));

/** A PNA whose compound reads reach it as `firmware.rewrite` leaves them. */
async function withFirmware(rig, firmware) {
  const [, port] = /(\d+)(::SOCKET)?$/.exec(rig.address);
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: '127.0.0.1', port: Number(port), noDelay: true });
    for (const socket of [near, far])
      socket.on('error', () => undefined).on('close', () => [near, far].map((end) => end.destroy()));
    far.pipe(near);
    createInterface({ input: near })
      .on('error', () => undefined)
      .on('line', (line) => {
        rig.sent.push(line);
        far.write(`${JOINED.test(line) ? firmware.rewrite(line) : line}\n`);
      });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const vna = await connectVna(`127.0.0.1:${server.address().port}`, { timeoutMs: 400 });
  onTestFinished(() => vna.close());
  await vna.configure(rig.settings);
  return vna;
}

const FLAWS = {
  'rejects the message': () => 'NO:SUCH:QUERY?',
  'stops after two traces': (line) => line.split(';').slice(0, 4).join(';'),
  'leaves a trace out': (line) => line.split(';').toSpliced(2, 2).join(';'),
  'answers only the last query': () => 'SYST:ERR?',
  'gives each answer a line': (line) => line.replaceAll(';:', '\n'),
};
const MISREADINGS = {
  'ignores the selections': (line) => line.replace(/CALC1:PAR:SEL '\w+';:/g, ''),
  'answers out of order': (line) => line.replace(/S12|S21/g, (name) => (name === 'S12' ? 'S21' : 'S12')),
};

describe('reading a PNA in one message', () => {
  it.each([
    ['tcp', 2],
    ['tcp', 4],
    ['hislip', 2],
    ['hislip-overlapped', 2],
    ['vxi11', 2],
  ])('makes a step two round trips, over %s with %i ports', async (link, ports) => {
    const rig = await startRig({ link, ports });
    const vna = await rig.configured();
    await vna.sweep();
    rig.cable(...[4, 3, 5, 1].slice(0, ports));
    rig.sent.length = 0;
    await vna.trigger();
    rig.expectTruth(await vna.read());
    expect(rig.sent).toEqual(['SENS1:SWE:MODE SING', '*OPC?', expect.stringMatching(/SDATA;:SYST:ERR\?$/)]);
  });

  it('takes sixteen traces to a message', async () => {
    const rig = await startRig({ ports: 5 });
    rig.cable(5, 3, 1, 2, 4);
    const vna = await rig.configured();
    await vna.sweep();
    rig.sent.length = 0;
    rig.expectTruth(await vna.sweep());
    expect(joinedIn(rig.sent).map((message) => message.match(/SDATA/g).length)).toEqual([16, 9]);
  });

  it.each(Object.entries({ ...FLAWS, ...MISREADINGS }))(
    'is tried once on one that %s',
    async (_, rewrite) => {
      const rig = await startRig();
      const vna = await withFirmware(rig, { rewrite });
      rig.expectTruth(await vna.sweep());
      rig.cable(3, 4);
      await vna.configure({ ...rig.settings, powerDbm: -7 });
      rig.expectTruth(await vna.sweep());
      expect(joinedIn(rig.sent)).toHaveLength(1);
    },
  );

  it.each(Object.entries(FLAWS))('refuses the step when one later %s, and recovers', async (_, rewrite) => {
    const rig = await startRig();
    const firmware = { rewrite: (line) => line };
    const vna = await withFirmware(rig, firmware);
    await vna.sweep();
    firmware.rewrite = rewrite;
    rig.cable(3, 4);
    await expect(vna.sweep()).rejects.toMatchObject({ retryable: true });
    await rig.expectRecovery(vna);
  });

  it('reports every error in the queue', async () => {
    const rig = await startRig();
    const vna = await rig.configured();
    await vna.sweep();
    await vna.trigger();
    await rig.meddle('NO:SUCH:COMMAND', '*OPC?');
    rig.bench.inject({ kind: 'error', command: JOINED });
    await expect(vna.read()).rejects.toMatchObject(
      failure('INSTRUMENT_ERROR', /-113.*-240.*while measuring/),
    );
  });

  it('refuses the old data after a trigger that failed', async () => {
    const rig = await startRig();
    const vna = await rig.configured();
    await vna.sweep();
    rig.bench.inject({ kind: 'error', command: 'MODE SING' });
    await vna.trigger();
    await expect(vna.read()).rejects.toMatchObject(failure('INSTRUMENT_ERROR', /-240.*while measuring/));
  });
});
