// Dow-Key MS series.
import { UNKNOWN } from '../positions';
import { checkCount } from '../topology/topology';
import type { Driver } from './driver';
import { checkErrorQueue, openTextLink, pollUntilDone, setUp, unexpectedReply } from './text-link';

const ETHERNET_PORT = 10;
/** What the matrix reports for a switch that does not answer it. */
const POSITION_UNKNOWN = 255;

export const dowKey: Driver<'dow-key'> = {
  describe({ id, canOpen = true }) {
    checkCount(id ?? 0, 'id');
    return { canOpen, claims: () => [`switch ${id}`] };
  },

  async connect(box, relays, context) {
    const header = (relay: number): string => `ROUTE:SWITCH${relays[relay].options.id}`;
    return setUp(
      await openTextLink(box, box.terminator ?? 'crlf', { ...context, defaultPort: ETHERNET_PORT }),
      async (link) => {
        // The model name may be all that it says. A number is a late reply from before the link was opened.
        const identity = await link.query('*IDN?', { signal: context.signal });
        if (!/^[a-z]/i.test(identity))
          throw unexpectedReply('BAD_REPLY', link, '*IDN?', identity, 'Check its baud rate, then try again.');
        await link.readErrors({ signal: context.signal });
        return {
          identity,
          async move(moves, signal) {
            for (const { relay, to } of moves) {
              // Unlike an IEEE 488.2 instrument, it answers at once, with 0 while it is busy.
              await pollUntilDone(link, [`${header(relay)} ${to}`], '*OPC?', signal);
            }
            await checkErrorQueue(link, "Check the switch's id and positions.", signal);
          },
          async read(moves, signal) {
            const positions: number[] = [];
            for (const { relay } of moves) {
              const reply = await link.query(`${header(relay)}?`, { signal });
              if (!/^\+?\d+$/.test(reply))
                throw unexpectedReply(
                  'BAD_REPLY',
                  link,
                  `${header(relay)}?`,
                  reply,
                  "Check the switch's id.",
                );
              const isLost =
                Number(reply) === POSITION_UNKNOWN && relays[relay].positionCount < POSITION_UNKNOWN;
              positions.push(isLost ? UNKNOWN : Number(reply));
            }
            return positions;
          },
          close: () => link.close(),
        };
      },
    );
  },
};
