/** The closing lines of a command's help, for `addHelpText('after', ...)`. */
export const examples = (...lines: string[]): string =>
  `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  arraylab ${line}`).join('\n')}`;
