/** Splits at LF, CR LF, a lone CR, and the CR CR LF that a double conversion to Windows leaves. */
export const splitLines = (text: string): string[] => text.split(/\r?\r?\n|\r/);

/** The line, from 1, that holds the character at `offset`. */
export const lineAt = (text: string, offset: number): number => splitLines(text.slice(0, offset)).length;
