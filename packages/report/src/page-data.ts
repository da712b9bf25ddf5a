import type { Figure } from './figure';

/** What a page's script is given. `kind` chooses the code that runs. */
export type PageData = { readonly kind: 'figures'; readonly figures: readonly Figure[] };

export const PAGE_DATA_ID = 'page-data';
