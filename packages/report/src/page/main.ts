// The entry of the script that every page carries.
import { PAGE_DATA_ID } from '../page-data';
import type { PageData } from '../page-data';
import { byId } from './dom';
import { showFigures } from './plot-card';

const data = JSON.parse(byId(PAGE_DATA_ID).textContent ?? '') as PageData;
for (const [id, figures] of Object.entries(data.figures)) showFigures(byId(id), figures);
