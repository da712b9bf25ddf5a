/** How one maker writes values in replies. */
export interface ReplyStyle {
  real(value: number): string;
  integer(value: number): string;
  string(text: string): string;
}

export const flag = (value: boolean): string => (value ? '1' : '0');

const quotedWith = (quote: string) => (text: string) => quote + text.replaceAll(quote, quote + quote) + quote;
const signed = (text: string): string => (text.startsWith('-') ? text : `+${text}`);

/** Twelve significant digits, such as 2.70000000000E+09. */
function scientific(value: number, exponentDigits: number): string {
  const [mantissa, exponent] = value.toExponential(11).split('e');
  return `${mantissa}E${exponent[0]}${exponent.slice(1).padStart(exponentDigits, '0')}`;
}

export const PLAIN_STYLE: ReplyStyle = {
  real: (value) => scientific(value, 2),
  integer: String,
  string: quotedWith('"'),
};

export const keysightStyle = (exponentDigits: number): ReplyStyle => ({
  ...PLAIN_STYLE,
  real: (value) => signed(scientific(value, exponentDigits)),
  integer: (value) => signed(String(value)),
});

export const ROHDE_SCHWARZ_STYLE: ReplyStyle = {
  ...PLAIN_STYLE,
  real: (value) => String(Number(value.toPrecision(12))).toUpperCase(),
  string: quotedWith("'"),
};
