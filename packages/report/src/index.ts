export type * from './figure';
export { figureToCsv } from './figure-csv';
export { figuresToHtml } from './html/figures-page';
export { figureToSvg } from './svg-file';
