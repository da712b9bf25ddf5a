import { createProgram } from './program';
import { reportFailure } from './terminal/output';

// A closed pipe, as after `| head`, is the reader's choice and no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
// A run whose terminal has gone still has to turn RF off.
process.stderr.on('error', () => undefined);

createProgram().parseAsync().catch(reportFailure);
