// The commands and replies of one relay of a template switch, with its id, module and values filled in.
import { badSetting } from '../errors';
import { expandList } from '../number-list';
import type { TemplateBox, TemplateRelay } from '../options';
import { OPEN, UNKNOWN } from '../positions';

const PLACEHOLDER = /\{(\w+)(?::(\d))?\}/g;
const POSITION = /\{position(?::\d)?\}/;
const WORD = /^[\w.-]+$/;
const OWN_KEYS = ['set', 'open', 'acknowledge', 'query', 'reply'] as const;

const escaped = (text: string): string => text.replace(/[\\^$.+?()[\]{}|]/g, '\\$&');

/** Whole numbers and their ranges, or else words such as `NC, NO`. */
function valuesOf({ values }: TemplateRelay): (number | string)[] | undefined {
  if (values === undefined) return undefined;
  const text = typeof values === 'object' ? values.map(String).join(',') : String(values);
  const words = text.split(/[\s,;]+/).filter((word) => word !== '');
  if (!words.some((word) => /[a-z]/i.test(word) && !/^(none|null)$/i.test(word))) {
    // Leading zeros are kept, since bits such as "00, 01, 10, 11" mean something else without them.
    const width = /(?<!\d)0\d+/.exec(text)?.[0].length;
    const numbers = expandList(values, 'values');
    if (width === undefined) return numbers;
    if (text.match(/\d+/g)!.every((digits) => digits.length === width))
      return numbers.map((number) => String(number).padStart(width, '0'));
    throw badSetting(
      `values has leading zeros, which are sent as written, so give each value ${width} digits.`,
    );
  }
  const odd = words.find((word) => !WORD.test(word) || /^(none|null)$|\.\./i.test(word));
  if (odd !== undefined)
    throw badSetting(`"${odd}" in values cannot stand for a position. List a word for each, like "NC, NO".`);
  if (new Set(words.map((word) => word.toLowerCase())).size < words.length)
    throw badSetting('values holds a word twice. Each position needs its own.');
  return words;
}

export class RelayTemplates {
  readonly set: string;
  readonly open?: string;
  readonly acknowledge?: string;
  readonly query?: string;
  readonly reply: string;
  readonly values?: readonly (number | string)[];
  /** Whether the query asks about one position, and so cannot say where else the relay is. */
  readonly confirms: boolean;

  constructor(
    private readonly relay: TemplateRelay,
    box: TemplateBox,
  ) {
    const [set = '', open, acknowledge, query, reply] = OWN_KEYS.map((key) => relay[key] ?? box[key]);
    this.values = valuesOf(relay);
    this.confirms = query !== undefined && POSITION.test(query);
    [this.set, this.open, this.acknowledge, this.query] = [set, open, acknowledge, query];
    this.reply = reply ?? (this.confirms ? '1' : '{position}');

    const { identify, wait } = box;
    for (const [key, text = ''] of Object.entries({ identify, set, open, acknowledge, wait, query, reply }))
      this.check(key, text);
    if (!POSITION.test(set)) throw badSetting('the set template needs {position}.');
    if (reply !== undefined && !POSITION.test(`${query} ${reply}`))
      throw badSetting('to read a relay back, its query or its reply needs {position}.');
    if (!WORD.test(String(relay.id ?? ''))) throw badSetting('its id must be a number or a plain word.');
    if (!WORD.test(String(relay.module ?? 0)))
      throw badSetting('its module must be a number or a plain word.');
  }

  /** Whether a position has the value 0, which then cannot mean open. */
  get usesZero(): boolean {
    return this.values?.some((value) => Number(value) === 0) ?? false;
  }

  private get hasWords(): boolean {
    return this.values?.some((value) => /\D/.test(String(value))) ?? false;
  }

  /** The command that takes the relay to a position, `OPEN` included. */
  command(position: number): string {
    return this.fill(position === OPEN ? (this.open ?? this.set) : this.set, position);
  }

  /** Commands that no other relay may have. Where the id tells relays apart, their values must not hide a clash. */
  claims(): string[] {
    if (!this.values || this.set.includes('{id')) return [this.substitute(this.set, 1)];
    return this.values.map((value) => this.substitute(this.set, value));
  }

  fill(template: string, position: number): string {
    return this.substitute(template, this.values?.[position - 1] ?? position);
  }

  private substitute(template: string, position: number | string): string {
    const { id, module } = this.relay;
    const words: Record<string, unknown> = { id, module, position };
    return template.replace(PLACEHOLDER, (_, name: string, width = '0') =>
      String(words[name]).padStart(Number(width), '0'),
    );
  }

  /** Whether a reply is what `template` comes to at this position. */
  matches(template: string, position: number, reply: string): boolean {
    return this.patternOf(this.fill(template, position)).test(reply);
  }

  /** The position that a reply names, or undefined if it is no such reply. 0 means open, unless it is a value. */
  positionIn(reply: string): number | undefined {
    const found = this.patternOf(this.reply).exec(reply)?.[1];
    if (found === undefined || !this.values) return found === undefined ? undefined : Number(found);
    const index = this.values.findIndex((value) =>
      this.hasWords ? String(value).toLowerCase() === found.toLowerCase() : Number(value) === Number(found),
    );
    if (index >= 0) return index + 1;
    return Number(found) === 0 ? OPEN : UNKNOWN;
  }

  /** Matches a whole reply, whatever its case and spacing. `{position}` is captured, and `*` matches any text. */
  private patternOf(template: string): RegExp {
    const parts = template
      .trim()
      .split(POSITION)
      .map((part) => escaped(this.fill(part, UNKNOWN)).replace(/\*+/g, '.*?').replace(/\s+/g, '\\s*'));
    // A * must not swallow half of a word, and take LOCKED for the end of UNLOCKED.
    const position = this.hasWords ? '(?<![\\w.-])([\\w.-]+)(?![\\w.-])' : '\\+?(?<!\\d)(\\d+)(?!\\d)';
    return new RegExp(`^\\+?${parts.join(position)}$`, 'i');
  }

  private check(key: string, template: string): void {
    if (/\p{Cc}/u.test(template)) throw badSetting(`the ${key} template must be one line of plain text.`);
    for (const [placeholder, name] of template.matchAll(PLACEHOLDER)) {
      if (!['id', 'module', 'position'].includes(name))
        throw badSetting(
          `the ${key} template has ${placeholder}; only {id}, {module} and {position} are known.`,
        );
      if (name === 'module' && this.relay.module === undefined)
        throw badSetting(`the ${key} template has {module}, but this relay has no module.`);
    }
  }
}
