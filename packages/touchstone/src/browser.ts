export { decodeText } from './text/decode';
