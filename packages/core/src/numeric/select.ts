/**
 * What `values.sort()[values.length >> 1]` would be, in linear time: the upper of two middle values, so that it is
 * always one of them, with NaN counted as the largest. It reorders them. With no values it is 0.
 */
export function upperMedian(values: Float64Array): number {
  for (let at = 0; at < values.length; at++)
    if (Number.isNaN(values[at])) return values.sort()[values.length >> 1];
  const middle = values.length >> 1;
  // Hoare's selection.
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[middle];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const held = values[up];
      values[up++] = values[down];
      values[down--] = held;
    }
    if (down < middle) low = up;
    if (middle < up) high = down;
  }
  return values[middle] ?? 0;
}
