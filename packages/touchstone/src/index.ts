export { explainFileError } from './node/file-error';
export { replaceFile } from './node/replace-file';
export type { FileContent } from './node/replace-file';
