import type { ConnectionRequest, Connector } from '@arraylab/engine';
import { connectScpi } from '@arraylab/scpi';
import type { ScpiClient } from '@arraylab/scpi';

function commandsFor(connection: ConnectionRequest): string[] {
  if (connection.type === 'open-ends') return ['CONN:OPEN'];
  if (connection.type === 'array') return ['CONN:ARR'];
  if (connection.type === 'mend') return [];
  if (connection.type === 'module') return [`CONN:MOD ${connection.ports[0]}`];
  if (connection.type === 'cables') {
    const { route } = connection;
    // Every cable comes off first, so that none is put on a port that another still holds.
    return [route.map(() => null), route].flatMap((ports) =>
      ports.map((port, input) => `CONN:CABL ${input + 1},${port ?? 0}`),
    );
  }
  const { standard, ports } = connection;
  return [
    standard === 'thru' ? `CONN:THRU ${ports.join(',')}` : `CONN:STAN ${standard.toUpperCase()},${ports[0]}`,
  ];
}

/** Makes connections through a virtual bench's control socket, which is reached when it is first needed. */
export function virtualConnector(address: string): Connector {
  let control: Promise<ScpiClient> | undefined;
  async function send(commands: readonly string[]): Promise<void> {
    const client = await (control ??= connectScpi(address, { name: 'virtual bench' }));
    await client.write(commands);
    await client.checkErrors('moving a connection');
  }
  return {
    connect: (connection) => send(commandsFor(connection)),
    reconnectArray: () => send(['CONN:ARR']),
    close: async () => (await control)?.close(),
  };
}
