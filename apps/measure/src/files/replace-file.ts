export { replaceFile } from '@arraylab/touchstone';
