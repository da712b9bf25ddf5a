import { createServer } from 'node:http';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { connectForTest, listen, scriptedInstrument } from '../testing/scripted-switch';

const HELLO = `MN? -> MN=RC-2SP6T-A12
  SN? -> SN=11710240017`;
const SP6T = { inputs: [{ model: 'sp6t', id: 'b' }] };
const everything = (...values) => inspect(values, { depth: null, showHidden: true });

describe('over Telnet', () => {
  async function connect(options, script, connectOptions) {
    const { address } = await scriptedInstrument(script, {
      greeting: '\n',
      frame: (reply) => `\r\n${reply}\n\r`,
    });
    return connectForTest(
      { type: 'mini-circuits', address: `telnet://${address}`, ...options },
      connectOptions,
    );
  }

  it.each([
    ['sp4t', 'A', 'SP4TA:STATE?', '0', 'SP4TA:STATE:2 -> 1', '2'],
    ['sp6t', 'B', 'SP6TB:STATE?', '5', 'SP6TB:STATE:2 -> 1', '2'],
    ['spdt', 'C', 'SWPORT?', '3', 'SETC=1 -> 1', '7'],
    ['early-sp4t', 'B', 'SWPORT?', '132', 'SWPORT? -> 132\nSETP=36 -> 1', '36'],
    ['ztvx', 'A1', ':PATH:A1?', '7', ':PATH:A1:N2 -> 1', 'N2'],
    ['zt-20x6nb', 'A1', 'PATH:A1?', 'B6', 'PATH:A1:B2 -> 1 - Success', 'A1:B2'],
  ])('sets and reads a %s', async (model, id, query, before, setting, after) => {
    const script = [HELLO, `${query} -> ${before}`, setting, `${query} -> ${after}`].join('\n');
    const matrix = await connect({ inputs: [{ model, id }], outputCount: 8 }, script);
    expect(matrix.identity).toBe('Mini-Circuits,RC-2SP6T-A12,11710240017');
    await matrix.route([2]);
  });

  it.each([
    ['0', 'model and id'],
    ['2', '24 V'],
    ['10', 'model and id'],
    ['-99 Unrecognized Command. Model: RC-1 SN=1', 'Unrecognized'],
  ])('takes the reply %s for a failure', async (reply, advice) => {
    const matrix = await connect(SP6T, `${HELLO}\nSP6TB:STATE? -> 0\nSP6TB:STATE:3 -> ${reply}`);
    await expect(matrix.route([3])).rejects.toThrow(advice);
  });

  it('takes no error message for a position', async () => {
    await expect(connect(SP6T, `${HELLO}\nSP6TB:STATE? -> -99 Unrecognized Command. SN=3`)).rejects.toThrow(
      'readBack',
    );
  });

  it('logs in, and keeps the password out of the transcript', async () => {
    const entries = [];
    const matrix = await connect(
      { ...SP6T, password: 'hush$&' },
      `PWD=hush$&; -> 1\n${HELLO}\nSP6TB:STATE? -> 0`,
      {
        transcript: (entry) => entries.push(entry),
      },
    );
    expect(everything(entries)).toContain('(password)');
    expect(everything(entries, matrix)).not.toContain('hush');
  });

  it('does not retry a wrong password', async () => {
    const error = await connect({ ...SP6T, password: 'hush' }, 'PWD=hush; -> 0').catch((failure) => failure);
    expect(error).toMatchObject({
      retryable: false,
      message: expect.stringContaining('did not accept the password'),
    });
    expect(everything(error)).not.toContain('hush');
  });
});

describe('over HTTP', () => {
  const REPLIES = { 'MN?': 'MN=RC-2SP6T-A12', 'SN?': 'SN=1', 'SP6TB:STATE?': '4', 'SP6TB:STATE:0': '1' };

  async function connect(options, handle, connectOptions) {
    const address = `http://${await listen(createServer(handle))}/`;
    return connectForTest({ type: 'mini-circuits', address, ...SP6T, ...options }, connectOptions);
  }

  it('keeps the last question mark, and puts the password before each command', async () => {
    const [paths, entries] = [[], []];
    const matrix = await connect(
      { password: 'hush #?' },
      ({ url }, response) => {
        paths.push(url);
        response.end(REPLIES[url.split(';')[1]] ?? `-99 Unrecognized Command ${url}`);
      },
      { transcript: (entry) => entries.push(entry) },
    );
    const error = await matrix.route([1]).catch((failure) => failure);
    expect(paths).toEqual(
      ['MN?', 'SN?', 'SP6TB:STATE?', 'SP6TB:STATE:1'].map((command) => `/PWD=hush%20%23%3F;${command}`),
    );
    expect(error.code).toBe('INSTRUMENT_ERROR');
    expect(everything(entries, error, matrix)).not.toContain('hush');
  });

  it('goes on when the unit drops a connection that it had kept open', async () => {
    const used = new Set();
    const matrix = await connect({}, ({ url, socket }, response) => {
      if (used.has(socket)) socket.destroy();
      else response.end(REPLIES[url.slice(1)]);
      used.add(socket);
    });
    await expect(matrix.route([4])).resolves.toBeUndefined();
  });

  it.each([
    ['is silent', () => {}, 'TIMEOUT'],
    ['stops half way', (_, response) => response.write('MN='), 'TIMEOUT'],
    ['is some other web server', (_, response) => response.writeHead(404).end(), 'BAD_REPLY'],
  ])('reports a unit that %s', async (_, handle, code) => {
    await expect(connect({ timeoutMs: code === 'TIMEOUT' ? 100 : 20_000 }, handle)).rejects.toMatchObject({
      code,
    });
  });
});
