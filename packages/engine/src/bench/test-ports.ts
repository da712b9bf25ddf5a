// Which of the analyzer's ports a bench uses. Everything behind the driver counts them in order, as the switch's inputs.
import { misuse } from '@arraylab/core/internal';

/** The most analyzer ports that a bench can use. */
export const MOST_VNA_PORTS = 24;

/** Whether these are port numbers, each above the one before. */
export const areAscendingPorts = (ports: readonly number[]): boolean =>
  ports.every((port, index) => Number.isInteger(port) && port > (ports[index - 1] ?? 0));

/** Refuses a count or a list of ports that an analyzer with `portCount` cannot have. */
export function requireVnaPorts(
  vnaPorts: number,
  testPorts: readonly number[] | undefined,
  portCount: number,
): void {
  const most = Math.min(MOST_VNA_PORTS, portCount);
  if (!Number.isInteger(vnaPorts) || vnaPorts < 2 || vnaPorts > most)
    throw misuse(
      `vnaPorts has to be from 2 to ${MOST_VNA_PORTS}, and at most the analyzer's ${portCount}, not ${vnaPorts}.`,
    );
  if (testPorts === undefined) return;
  const isList: boolean = Array.isArray(testPorts);
  if (
    isList &&
    testPorts.length === vnaPorts &&
    areAscendingPorts(testPorts) &&
    testPorts[vnaPorts - 1] <= portCount
  )
    return;
  throw misuse(
    `testPorts has to be ${vnaPorts} of the analyzer's ${portCount} ports in ascending order, not ${JSON.stringify(testPorts)}.`,
  );
}

/** Leaves out an ascending list that only names the first ports, so that `[1, 2]` and `2` are the same bench. */
export const chosenTestPorts = (
  testPorts: readonly number[] | undefined,
): { testPorts?: readonly number[] } =>
  testPorts && testPorts.at(-1) !== testPorts.length ? { testPorts: [...testPorts] } : {};

/** The number on the analyzer's front panel of an input, which counts from 0. Messages call a port by this. */
export const testPortOf = (
  { testPorts }: { readonly testPorts?: readonly number[] },
  input: number,
): number => testPorts?.[input] ?? input + 1;
