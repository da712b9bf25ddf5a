#!/usr/bin/env node
// Checked in, so that npm can link the command before anything is built.
import '../dist/cli.js';
