const TEXTS: Readonly<Record<number, string>> = {
  0: 'No error',
  [-102]: 'Syntax error',
  [-104]: 'Data type error',
  [-108]: 'Parameter not allowed',
  [-109]: 'Missing parameter',
  [-110]: 'Command header error',
  [-113]: 'Undefined header',
  [-114]: 'Header suffix out of range',
  [-131]: 'Invalid suffix',
  [-211]: 'Trigger ignored',
  [-213]: 'Init ignored',
  [-221]: 'Settings conflict',
  [-222]: 'Data out of range',
  [-224]: 'Illegal parameter value',
  [-225]: 'Out of memory',
  [-240]: 'Hardware error',
  [-256]: 'File name not found',
  [-310]: 'System error',
  [-350]: 'Queue overflow',
  [-363]: 'Input buffer overrun',
  [-410]: 'Query INTERRUPTED',
  [-420]: 'Query UNTERMINATED',
};

/** An entry for an instrument's error queue. A command's handler throws it to reject the command. */
export class ScpiError extends Error {
  constructor(
    readonly code: number,
    detail?: string,
  ) {
    super(detail ? `${TEXTS[code]};${detail}` : TEXTS[code]);
  }

  /** The bit that it sets in the event status register. */
  get eventBit(): number {
    return [32, 16, 8, 4][Math.floor(-this.code / 100) - 1] ?? 8;
  }
}
