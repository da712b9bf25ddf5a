import { uniformReference } from '@arraylab/core';
import { connectScpi } from '@arraylab/scpi';
import { startBench } from '@arraylab/simulator';
import { connectVna } from '@arraylab/vna';
import { expect, onTestFinished } from 'vitest';

/** Its frequencies need more than six digits, and more than a float32. */
export const SWEEP = { startHz: 2_700_000_123, stopHz: 3_100_000_523, points: 5, ifBandwidthHz: 10_000 };
export const ARRAY_PORTS = 5;

/** Passive and not reciprocal, with no two entries alike, so that any swap shows. */
export const lopsidedNetwork = (frequenciesHz) =>
  frequenciesHz.map((frequencyHz, point) => ({
    frequencyHz,
    s: {
      size: ARRAY_PORTS,
      data: Float64Array.from(
        { length: 2 * ARRAY_PORTS ** 2 },
        (_, at) => 0.1 * Math.cos(at ** 1.5 + 2 * point),
      ),
    },
    referenceOhms: uniformReference(ARRAY_PORTS, 50),
  }));

const STEP_HZ = (SWEEP.stopHz - SWEEP.startHz) / (SWEEP.points - 1);
const network = lopsidedNetwork(
  Array.from({ length: SWEEP.points }, (_, point) => SWEEP.startHz + point * STEP_HZ),
);

const ADDRESS_KEYS = {
  tcp: 'address',
  hislip: 'hislipAddress',
  'hislip-overlapped': 'hislipAddress',
  vxi11: 'vxi11Address',
};

export const failure = (code, message = /./) => ({ code, message: expect.stringMatching(message) });

/** A simulated analyzer with array ports 1, 2, ... on its test ports, until the test ends. */
export async function startRig({ family = 'pna', ports = 2, link = 'tcp', ...options } = {}) {
  const hislipOverlapped = link === 'hislip-overlapped';
  const bench = await startBench({
    network,
    hislipOverlapped,
    vna: family,
    vnaPorts: ports,
    switch: 'manual',
    ...options,
  });
  onTestFinished(() => bench.close());
  let cabled;
  const rig = {
    bench,
    address: bench.vna[ADDRESS_KEYS[link]],
    settings: { ...SWEEP, ports },
    /** Every message that the driver has sent. */
    sent: [],

    cable(...arrayPorts) {
      cabled = arrayPorts;
      arrayPorts.forEach((_, index) => bench.moveCable(index + 1, 0));
      arrayPorts.forEach((arrayPort, index) => bench.moveCable(index + 1, arrayPort));
    },

    async connect(vnaOptions = {}) {
      const transcript = ({ direction, text }) => direction === 'sent' && rig.sent.push(text);
      const vna = await connectVna(rig.address, { transcript, ...vnaOptions });
      onTestFinished(() => vna.close());
      return vna;
    },

    async configured(settings = {}, vnaOptions = {}) {
      const vna = await rig.connect(vnaOptions);
      await vna.configure({ ...rig.settings, ...settings });
      return vna;
    },

    /** Someone else's commands, and the reply to the last, which is a query. */
    async meddle(...messages) {
      await using other = await connectScpi(bench.vna.address);
      return await other.query(messages);
    },

    /** Checks a sweep against the network between the cabled ports. */
    expectTruth({ frequenciesHz, s }) {
      const truth = [...frequenciesHz].flatMap((frequencyHz) => {
        const point = network.find((candidate) => Math.abs(candidate.frequencyHz - frequencyHz) < 1e-3);
        const entry = (row, column) => 2 * ((row - 1) * ARRAY_PORTS + column - 1);
        const starts = cabled.flatMap((row) => cabled.map((column) => entry(row, column)));
        return starts.flatMap((at) => [point.s.data[at], point.s.data[at + 1]]);
      });
      expect(truth).not.toHaveLength(0);
      expect(s).toHaveLength(truth.length);
      expect(Math.max(...truth.map((value, at) => Math.abs(value - s[at])))).toBeLessThan(1e-6);
    },

    /** What a caller does after a retryable failure. */
    async expectRecovery(vna) {
      await vna.reconnect();
      await vna.configure(rig.settings);
      rig.expectTruth(await vna.sweep());
    },
  };
  rig.cable(...[1, 2, 3, 4].slice(0, ports));
  return rig;
}

/**
 * Until the test ends, the dialect has these commands in place of its own. `undefined` takes one away. `changes` may be
 * a function of the dialect's own commands and the analyzer.
 */
export function playVariant(dialect, changes) {
  const { commands } = dialect;
  dialect.commands = (analyzer) => {
    const own = commands(analyzer);
    const all = { ...own, ...(typeof changes === 'function' ? changes(own, analyzer) : changes) };
    return Object.fromEntries(Object.entries(all).filter(([, handler]) => handler));
  };
  onTestFinished(() => void (dialect.commands = commands));
}
