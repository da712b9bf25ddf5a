export { decodeText } from './decode';
export { lineAt, splitLines } from './lines';
