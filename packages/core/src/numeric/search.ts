/** `count` evenly spaced values, both ends included. */
export const linspace = (first: number, last: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) =>
    index === count - 1 ? last : first + ((last - first) * index) / (count - 1),
  );

/** Where `holds` stops being true, on the way from `inside` to `outside`. Neither end is evaluated. */
export function findEdge(
  holds: (x: number) => boolean,
  inside: number,
  outside: number,
  halvings = 52,
): number {
  for (let step = 0; step < halvings; step++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return (inside + outside) / 2;
}
