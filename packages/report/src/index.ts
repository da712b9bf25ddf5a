export type * from './figure';
export { figureToCsv } from './figure-csv';
export { figuresToHtml } from './html/figures-page';
export { figureToSvg } from './svg-file';
export type { ReportSource } from './data/source';
export { ReportBuilder, comparisonToHtml } from './report-builder';
export type { ComparedReport } from './report-builder';
export { livePageHtml } from './live/live-page';
export type { LiveSnapshot } from './live/snapshot';
