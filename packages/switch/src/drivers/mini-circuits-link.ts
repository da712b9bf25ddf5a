// A Mini-Circuits unit takes the same commands over Telnet and over HTTP.
import { Agent, get } from 'node:http';
import type { IncomingMessage } from 'node:http';
import { InstrumentError, parseAddress } from '@arraylab/scpi';
import type { TranscriptEntry } from '@arraylab/scpi';
import { badSetting, cancelled } from '../errors';
import type { MiniCircuitsBox } from '../options';
import type { LinkContext } from './driver';
import { DEFAULT_TIMEOUT_MS, MOST_REPLY_BYTES, openTextLink } from './text-link';

const TELNET_PORT = 23;
const HTTP_PORT = 80;
const HIDDEN = '(password)';

export interface AnsweringLink {
  readonly label: string;
  query(command: string, call: { readonly signal?: AbortSignal }): Promise<string>;
  close(): Promise<void>;
}

/** Says how the unit is reached. It runs before any message can quote the address. */
export function splitAddress(address: string): { isHttp: boolean; endpoint: string } {
  const [, scheme = 'telnet', endpoint] = /^(?:(\w+):\/\/)?(.*?)\/?$/s.exec(address.trim()) ?? [];
  if (endpoint.includes('@'))
    throw badSetting("a password does not belong in the switch's address. Give it separately.");
  if (!/^(telnet|tcp|http)$/i.test(scheme) || parseAddress(endpoint).kind !== 'tcp') {
    throw new InstrumentError(
      'BAD_ADDRESS',
      'a Mini-Circuits switch is reached by telnet://host or http://host, not by USB, serial or HTTPS.',
    );
  }
  return { isHttp: scheme.toLowerCase() === 'http', endpoint };
}

async function readBody(response: IncomingMessage, label: string): Promise<string> {
  let body = '';
  for await (const chunk of response.setEncoding('latin1')) {
    body += chunk as string;
    if (body.length > MOST_REPLY_BYTES) break;
  }
  if (response.statusCode === 200 && body.length <= MOST_REPLY_BYTES)
    return body
      .replace(/^[\s\0]+/, '')
      .replaceAll('\0', '')
      .trimEnd();
  const problem = response.statusCode === 200 ? 'an endless reply' : `HTTP status ${response.statusCode}`;
  throw new InstrumentError(
    'BAD_REPLY',
    `The ${label} answered with ${problem}. Check its address and password.`,
  );
}

/** `fetch` and `URL` are of no use here: a query's last `?` must reach the unit, and a proxy must not see a password. */
function openHttp(
  endpoint: string,
  timeoutMs: number,
  prefix: string,
  hide: (text: string) => string,
  { transcript }: LinkContext,
): AnsweringLink {
  const { host, port } = parseAddress(endpoint, HTTP_PORT) as { host: string; port: number };
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const address = `http://${endpoint}`;
  const label = `switch at ${address}`;
  const log = (direction: TranscriptEntry['direction'], text: string): void =>
    transcript?.({ time: new Date(), address, direction, text });

  const send = (path: string, signal?: AbortSignal): Promise<string> =>
    new Promise((resolve, reject) => {
      const request = get(
        { host, port, path, agent, signal },
        (response) => void readBody(response, label).then(resolve, reject),
      );
      const timer = setTimeout(() => {
        reject(Object.assign(new Error(), { code: 'ETIMEDOUT' }));
        request.destroy(new Error());
      }, timeoutMs);
      request.on('close', () => clearTimeout(timer));
      request.on('error', (error: NodeJS.ErrnoException) => {
        // The unit may close a kept connection just as it is used again. Every command can safely be repeated.
        if (request.reusedSocket && error.code === 'ECONNRESET') resolve(send(path, signal));
        else reject(error);
      });
    });

  return {
    label,
    async query(command, { signal }) {
      log('sent', `${prefix && HIDDEN}${command}`);
      try {
        const reply = hide(await send(`/${prefix}${command}`, signal));
        log('received', reply);
        return reply;
      } catch (error) {
        if (signal?.aborted) throw cancelled();
        if (error instanceof InstrumentError) throw error;
        const { code = 'no reason given' } = error as NodeJS.ErrnoException;
        const failure =
          code === 'ETIMEDOUT'
            ? new InstrumentError(
                'TIMEOUT',
                `The ${label} did not answer ${command} within ${timeoutMs / 1000} s. Check that it is on.`,
              )
            : new InstrumentError(
                'CONNECTION_FAILED',
                `Cannot reach the ${label} (${code}). Check the address, and that it is on.`,
              );
        log('note', failure.message);
        throw failure;
      }
    },
    close: () => Promise.resolve(agent.destroy()),
  };
}

export async function openMiniCircuitsLink(
  box: MiniCircuitsBox,
  context: LinkContext,
): Promise<AnsweringLink> {
  const { password, passwordCommand = 'PWD={password};', timeoutMs = DEFAULT_TIMEOUT_MS } = box;
  const { isHttp, endpoint } = splitAddress(box.address);
  const login = (secret: string): string => passwordCommand.replace('{password}', () => secret);
  if (isHttp) {
    const prefix = password ? encodeURI(login(password)).replace(/[#?]/g, encodeURIComponent) : '';
    // An error page may quote the path that was asked for.
    const hide = (text: string): string =>
      password ? text.replaceAll(prefix, HIDDEN).replaceAll(login(password), HIDDEN) : text;
    return openHttp(endpoint, timeoutMs, prefix, hide, context);
  }
  const { signal, transcript } = context;
  return openTextLink({ address: endpoint, timeoutMs }, 'crlf', {
    signal,
    transcript:
      transcript && password
        ? (entry) => transcript({ ...entry, text: entry.text.replaceAll(login(password), HIDDEN) })
        : transcript,
    defaultPort: TELNET_PORT,
    async onOpen(link) {
      if (password && (await link.query(login(password), { logAs: HIDDEN })) !== '1') {
        throw badSetting(
          `The switch at ${endpoint} did not accept the password. Check it, and passwordCommand.`,
        );
      }
    },
  });
}
