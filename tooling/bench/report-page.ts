// Times a report in Chromium, by the page's own clock, up to the frame that shows the plots.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

export interface PageTimes {
  /** From the start of loading. */
  readonly firstPlotsSeconds: number;
  readonly allPlotsSeconds: number;
  /** Until every plot is drawn, for each change of element. The last returns to the reference element. */
  readonly changeSeconds: readonly number[];
}

/** These two run in the page. `painted` resolves after the first frame in which something matches the selector. */
const WATCH_LOADING = `
  window.painted = (selector) => new Promise((resolve) => {
    const look = () => {
      if (document.querySelector(selector)) setTimeout(() => resolve(performance.now() / 1e3));
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  });
  window.settled = () => painted('#explorer[aria-busy="false"]');
  window.loading = Promise.all([painted('#views figure svg'), settled()]);`;
const CHANGE_ELEMENTS = `(async () => {
  const [firstPlotsSeconds, allPlotsSeconds] = await loading;
  const list = document.getElementById('element');
  const others = [0, 0.15, 0.3, 0.7, 1].map((share) => Math.round(share * (list.length - 1)));
  const changeSeconds = [];
  for (const index of [...others, list.selectedIndex]) {
    await new Promise((resolve) => setTimeout(resolve, 500));
    const startSeconds = performance.now() / 1e3;
    list.selectedIndex = index;
    list.dispatchEvent(new Event('change'));
    changeSeconds.push((await settled()) - startSeconds);
  }
  return { firstPlotsSeconds, allPlotsSeconds, changeSeconds };
})()`;

export async function timeReportPage(path: string): Promise<PageTimes> {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
    const failure = new Promise<never>((_, reject) => page.on('pageerror', reject));
    await page.addInitScript(WATCH_LOADING);
    // Chromium's own start goes on for a while, and is not the page's.
    await page.waitForTimeout(3000);
    const timing = page
      .goto(pathToFileURL(path).href, { timeout: 120_000 })
      .then(() => page.evaluate<PageTimes>(CHANGE_ELEMENTS));
    return await Promise.race([timing, failure]);
  } finally {
    await browser.close();
  }
}
