/** A failure with a cause that the user can act on. `code` is stable; `message` is for people. */
export class ArraylabError extends Error {
  override readonly name: string = 'ArraylabError';

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Receives a remark that does not stop the work, such as a harmless flaw in a file. */
export type Warn = (message: string) => void;
