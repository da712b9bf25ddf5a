import { createServer } from 'node:http';
import { unescape } from 'node:querystring';
import type { Faults } from '../faults/faults';
import { Conversation } from './conversation';
import type { Instrument } from './instrument';
import { listen } from './listen';
import type { Listener } from './listen';

/** Serves an instrument whose every command is answered: the command is the path, and the body is the reply. */
export function serveHttp(instrument: Instrument, faults: Faults, host: string): Promise<Listener> {
  const server = createServer((request, response) => {
    let bytesLeft = 0;
    const conversation = new Conversation(instrument, faults, {
      link: 'http',
      frame: (line) => {
        const body = line.subarray(0, -instrument.terminator.length);
        bytesLeft = body.length;
        response.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': body.length });
        return body;
      },
      write: (bytes) => {
        bytesLeft -= bytes.length;
        if (bytesLeft > 0) response.write(bytes);
        else response.end(bytes);
      },
      end: () => void (response.writableEnded || response.destroy()),
    });
    response.on('close', () => conversation.drop());
    conversation.receive(unescape(request.url?.slice(1) ?? ''));
  });
  return listen(server, host);
}
