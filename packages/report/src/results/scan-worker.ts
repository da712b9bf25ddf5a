// The entry point of the threads that search the scan cone. It is built as a file of its own.
import { serveLane } from '@arraylab/touchstone/internal';
import { scanWork } from './scan-work';

serveLane(scanWork);
