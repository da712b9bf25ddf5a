// Vitest runs this afresh before every test file.
import { beginFile } from './each-file';

beginFile();
