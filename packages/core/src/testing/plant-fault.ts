import { copyMatrix, cx, getEntry, setEntry, submatrix } from '../index';
import type { ArrayPort, Complex, ComplexMatrix, PortMap } from '../index';

type Plant = (s: ComplexMatrix) => ComplexMatrix;

/** Ends an element's own line in `behind`, which its neighbours then see, and shows `seen` at its port. */
export function cutOff(s: ComplexMatrix, port: number, seen: Complex, behind = seen) {
  const result = copyMatrix(s);
  const at = port - 1;
  const echo = cx.div(behind, cx.sub(cx.ONE, cx.mul(behind, getEntry(s, at, at))));
  for (let row = 0; row < s.size; row++) {
    for (let column = 0; column < s.size; column++) {
      const through = cx.mul(cx.mul(getEntry(s, row, at), echo), getEntry(s, at, column));
      setEntry(
        result,
        row,
        column,
        row === at || column === at ? cx.ZERO : cx.add(getEntry(s, row, column), through),
      );
    }
  }
  setEntry(result, at, at, seen);
  return result;
}

export function swapPorts(s: ComplexMatrix, a: number, b: number) {
  const order = Array.from({ length: s.size }, (_, index) => index);
  [order[a - 1], order[b - 1]] = [b - 1, a - 1];
  return submatrix(s, order);
}

/** Puts a matched two-port of this transmission in a port's line. */
export function insertInLine(s: ComplexMatrix, port: number, transmission: Complex) {
  const result = copyMatrix(s);
  for (let other = 0; other < s.size; other++) {
    setEntry(result, port - 1, other, cx.mul(getEntry(result, port - 1, other), transmission));
    setEntry(result, other, port - 1, cx.mul(getEntry(result, other, port - 1), transmission));
  }
  return result;
}

/** Each fault at port `a`, with `b` as the other cable of a swap: the kind and ports to be named, and its matrix. */
export function faultsAt({ ports }: PortMap, a: ArrayPort, b: ArrayPort) {
  const sameElement = (other: ArrayPort) => other.column === a.column && other.row === a.row;
  const twin = ports.find((other) => other !== a && sameElement(other));
  const swap = (kind: string, other: ArrayPort) => ({
    kind,
    ports: [a.port, other.port].sort((x, y) => x - y),
    plant: (s: ComplexMatrix) => swapPorts(s, a.port, other.port),
  });
  const single = (kind: string, plant: Plant) => ({ kind, ports: [a.port], plant });
  const distance = (other: ArrayPort) => Math.hypot(other.xM - a.xM, other.yM - a.yM);
  const [nearest] = ports
    .filter((other) => other !== a && other.polarization === a.polarization)
    .sort((x, y) => distance(x) - distance(y));
  return [
    single('open', (s) => cutOff(s, a.port, cx.ONE)),
    single('short', (s) => cutOff(s, a.port, cx.of(-1))),
    single('dead', (s) => cutOff(s, a.port, cx.of(0.02), cx.ONE)),
    single('polarity', (s) => insertInLine(s, a.port, cx.of(-1))),
    swap('swapped-cables', nearest),
    ...(sameElement(b) ? [] : [swap('swapped-cables', b)]),
    ...(twin ? [swap('swapped-polarizations', twin)] : []),
  ];
}
