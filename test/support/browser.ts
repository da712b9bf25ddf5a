import { chromium } from 'playwright-core';
import { findProgram } from './needs';

export const launchChromium = () =>
  chromium.launch({
    executablePath: findProgram('chromium'),
    args: ['--disable-gpu', '--disable-quic'],
    timeout: 120_000,
  });
