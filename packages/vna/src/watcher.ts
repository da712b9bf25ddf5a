import { InstrumentError, ScpiError, unquote, type ScpiClient } from '@arraylab/scpi';

export interface WatchedSetting {
  readonly name: string;
  readonly query: string | readonly string[];
  readonly reply: string;
  /** For a compound query: its settings, which are asked one by one only to name the one that changed. */
  readonly parts?: readonly WatchedSetting[];
}

/** Notices settings that change behind our back, by asking the same questions again. */
export class SettingsWatcher {
  private readonly rejectedQueries = new Set<string>();

  constructor(private readonly client: ScpiClient) {}

  /** A model that rejects one of the queries can still measure, so that setting goes unwatched. */
  async record(queries: Record<string, string>, signal?: AbortSignal): Promise<WatchedSetting[]> {
    const settings: WatchedSetting[] = [];
    for (const [name, query] of Object.entries(queries)) {
      if (this.rejectedQueries.has(query)) continue;
      try {
        settings.push({ name, query, reply: unquote(await this.client.query(query, { signal })) });
      } catch (error) {
        if (!isCommandError(error)) throw error;
        this.rejectedQueries.add(query);
      }
    }
    return settings;
  }

  async compare(settings: readonly WatchedSetting[], signal?: AbortSignal): Promise<void> {
    for (const { name, query, reply, parts = [] } of settings) {
      const now = unquote(await this.client.query(query, { signal }));
      if (now === reply) continue;
      await this.compare(parts, signal);
      throw this.changed(name, JSON.stringify(reply), JSON.stringify(now));
    }
  }

  changed(name: string, before: string, now: string): InstrumentError {
    return new InstrumentError(
      'SETTINGS_CHANGED',
      `The ${name} of the ${this.client.label} changed from ${before} to ${now}. It may have been preset, ` +
        'restarted or used by someone else; check it, and set it up again.',
    );
  }
}

/** Whether a silence was explained by a -1xx error, or by an Anritsu's unnumbered one: the command is not known. */
const isCommandError = (error: unknown): boolean =>
  error instanceof InstrumentError &&
  error.cause instanceof ScpiError &&
  error.cause.entries.every(({ code }) => Number.isNaN(code) || (code <= -100 && code > -200));
