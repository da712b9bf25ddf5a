import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkBench, Operator } from '@arraylab/measure';
import { SWITCH_KINDS, VNA_FAMILIES } from '@arraylab/simulator';
import { describe, expect, it, vi } from 'vitest';
import { cliError, runCli, startCli } from '../support/cli';
import { virtualRun } from '../support/virtual-run';
import { tinyArray } from './benches';

async function start(options, changes) {
  const run = await virtualRun(tinyArray(), options, changes);
  const expectSafe = () =>
    expect([run.virtual.vnaState.rfOn, run.virtual.route]).toEqual([false, [null, null]]);
  /** Gives the findings that are not plainly well, as `status subject/check: message`. */
  async function check(changes, checkOptions) {
    const { ok, findings } = await checkBench(await run.load(changes), new Operator(), checkOptions);
    const remarks = findings.filter(({ status }) => status === 'failed' || status === 'warning');
    expect(ok).toBe(!remarks.some(({ status }) => status === 'failed'));
    return remarks.map(({ status, subject, check, message }) => `${status} ${subject}/${check}: ${message}`);
  }
  return { ...run, check, expectSafe };
}

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

it.each(
  SWITCH_KINDS.map((kind, index) => ({ switch: kind, vna: VNA_FAMILIES[index % VNA_FAMILIES.length] })),
)('passes a sound bench with %j', async (options) => {
  const { check, expectSafe } = await start(options);
  // These families cannot be asked for the band, or the kind, of their own calibration.
  const doubts = ['cmt', 'siglent', 'librevna', 'anritsu'].includes(options.vna)
    ? [/^warning VNA\/state: .*calibration/]
    : [];
  if (options.vna === 'anritsu') doubts.unshift(/^warning VNA\/state: .*not asked about these settings/);
  expect(await check()).toEqual(doubts.map((doubt) => expect.stringMatching(doubt)));
  expectSafe();
});

it('reports every fault at once, and still makes the bench safe', async () => {
  const { virtual, check, expectSafe } = await start({ thermometer: true });
  for (const port of [3, 6]) virtual.inject({ kind: 'stuck-relay', port });
  virtual.inject({ kind: 'broken-sensor', times: Infinity });
  const address = virtual.thermometerAddress;
  const remarks = await check({
    sweep: { start: '2.8GHz', stop: '30GHz', points: 3 },
    sensors: [
      { name: 'air', address },
      { name: 'wall', address, communityEnv: 'ARRAYLAB_UNSET' },
    ],
  });
  expect(remarks).toEqual(
    matching(
      /^failed VNA\/(range|sweep).*30 GHz/,
      /^failed switch\/routes.*port 3 \(H of element \[2,1\]\)/,
      /^failed switch\/routes.*port 6/,
      /^failed sensor air.*broken/,
      /^failed sensor wall.*ARRAYLAB_UNSET is not set/,
    ),
  );
  expectSafe();
});

it('checks the switch when the VNA is silent', async () => {
  const { virtual, config, check } = await start();
  virtual.inject({ kind: 'quiet', times: Infinity });
  expect(await check({ vna: { ...config.vna, timeout: '100ms' } })).toEqual(
    matching(/^failed VNA\/identity.*did not answer/),
  );
  expect([virtual.statistics.relayCycles >= 16, virtual.route]).toEqual([true, [null, null]]);
});

it('notices VNA cables on the wrong inputs', async () => {
  const { config, check } = await start();
  const swapped = { ...config.switch, inputs: config.switch.inputs.toReversed() };
  expect(await check({ switch: swapped })).toEqual(matching(/^failed switch\/signal: VNA port 1 and 2/));
});

it('warns of pairs out of reach, no read-back, and a chamber past its limit', async () => {
  const { virtual, config, check } = await start({ switch: 'template', thermometer: true });
  virtual.setTemperature(31);
  const remarks = await check({
    switch: {
      ...config.switch,
      query: undefined,
      reply: undefined,
      inputs: [{ id: 1, ports: '1:2' }, { id: 2 }],
    },
    sensors: [{ name: 'air', address: virtual.thermometerAddress, min: 18, max: '25 °C' }],
  });
  expect(remarks).toEqual(
    matching(
      /^warning switch.*not all can be read back/,
      /^warning sensor air.*31 °C is above/,
      /^warning run\/wiring.*ports 3-8/,
      /^warning run\/plan.*cannot join 15/,
    ),
  );
});

it('follows a calibration from missing, to good, to unsuited', async () => {
  const { check, calibrate } = await start(
    { bench: 'realistic' },
    { calibration: { method: 'paths', repeats: 1 } },
  );
  expect(await check()).toEqual(matching(/^warning run\/calibration.*`calibrate`/));
  await calibrate();
  expect(await check()).toEqual([]);
  expect(await check({ sweep: { frequencies: [2.8e9, 2.9e9] } })).toEqual(
    matching(/^failed run\/calibration.*another sweep/),
  );
});

describe('the command', () => {
  it('prints JSON, exits non-zero on a failure, and saves a transcript with no secret', async () => {
    const { virtual, load, configPath, folder } = await start({ thermometer: true });
    await load({
      sensors: [
        { name: 'air', address: virtual.thermometerAddress, communityEnv: 'COMMUNITY', timeout: '50ms' },
      ],
    });
    const log = join(folder, 'check.log');
    const env = { ...process.env, COMMUNITY: 'hush' };
    const { code, stdout, stderr } = await runCli(
      ['check', configPath, '--quick', '--json', '--transcript', log],
      { env },
    );
    expect([code, JSON.parse(stdout).ok]).toEqual([1, false]);
    expect(stderr).toMatch(/^error: Sensor "air".*did not answer/);
    const transcript = readFileSync(log, 'utf8');
    for (const text of ['> *IDN?', '> ROUT:CLOS (@2008)', '> GET 1.3.6.1.2.1.1.1.0', '4 paths set'])
      expect(transcript).toContain(text);
    expect(stdout + stderr + transcript).not.toContain('hush');

    writeFileSync(log, 'my notes');
    expect(await cliError(['check', configPath, '--transcript', log])).toContain('is not a transcript');
    expect(readFileSync(log, 'utf8')).toBe('my notes');
  });

  it('names flags and commands in the transcript and the JSON, as on the terminal', async () => {
    const { load, configPath, folder } = await start();
    await load({ calibration: { method: 'paths' } });
    const log = join(folder, 'check.log');
    const { stdout } = await runCli(['check', configPath, '--quick', '--json', '--transcript', log]);
    const { message } = JSON.parse(stdout).findings.find(({ check }) => check === 'calibration');
    expect(message).toMatch(/"arraylab calibrate".*--uncorrected/);
    expect(readFileSync(log, 'utf8')).toContain(message);
  });

  it.skipIf(process.platform === 'win32')('leaves RF off and the switch parked after Ctrl-C', async () => {
    const { virtual, load, configPath, expectSafe } = await start({ sweepMs: 300 });
    await load();
    const { child, finished } = startCli(['check', configPath, '--quick']);
    await vi.waitUntil(() => virtual.statistics.sweeps > 0 && virtual.route[0] === 1, {
      timeout: 60_000,
      interval: 5,
    });
    child.kill('SIGINT');
    expect(await finished).toMatchObject({ code: 130, stderr: expect.stringContaining('Stopped') });
    expectSafe();
  });
});
