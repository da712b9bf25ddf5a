const DECIMAL = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:[ed]([+-]?\d+))?$/i;

/** The double nearest `text` times 10^shift, or undefined if it is no number. A comma may mark the decimals. */
export function parseDecimal(text: string, shift = 0): number | undefined {
  const match = DECIMAL.exec(text.replaceAll('−', '-'));
  if (!match) return undefined;
  const value = Number(`${match[1].replace(',', '.')}e${Number(match[2] ?? 0) + shift}`);
  return Number.isFinite(value) ? value : undefined;
}

/** `value` over 10^shift, by moving the decimal point, so that `parseDecimal` gives `value` back exactly. */
export function formatShifted(value: number, shift: number): string {
  if (shift === 0 || value === 0) return String(value);
  const [mantissa, exponent] = value.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const whole = Number(exponent) - shift + 1;
  if (whole <= 0) return `0.${'0'.repeat(-whole)}${digits}`;
  return whole >= digits.length
    ? digits.padEnd(whole, '0')
    : `${digits.slice(0, whole)}.${digits.slice(whole)}`;
}
