// The entry point of the threads that correct a run. It is built as a file of its own.
import { serveLane } from '@arraylab/touchstone/internal';
import { pointWork } from './point-work';

serveLane(pointWork);
