/** A locale and a table of strings: all that turns values into text for people, and back. */
import { refuse } from "../../api/checks.ts";
import { parseDate } from "../../api/dates.ts";
import {
  type Message,
  PATTERNS,
  type Pattern,
  type PatternKey,
  type PatternWords,
  patternInfo,
} from "../../api/patterns.ts";
import { parseQuantity, splitAmount, symbolOf } from "../../api/units.ts";
import { folded, parseLocalDate, unitWords } from "./locale-words.ts";
import { MESSAGES, type MessageKey, type Strings } from "./strings.ts";
import {
  BARE,
  DURATIONS,
  LENGTHS,
  NOUNS,
  type Quantity,
  type Span,
  spellTime,
  type Unit,
} from "./units.ts";
import { hasOwnZone, UTC, type Zone } from "./zone.ts";

/** `count` chooses the plural form. Numbers are written as counts, and nothing as no text. */
export type Values<Part = never> = Record<string, string | number | bigint | undefined | Part>;

/** Enough for a label that is only glanced at. */
export const BRIEF_DIGITS = 3;
/** Enough to give back what was typed. */
const TYPED_DIGITS = 8;
/** Numbers outside these are written with an exponent. */
const PLAIN = { least: 1e-6, most: 1e15 };
const MOST_IN_FULL = 1e7;
/** A time that is a plain number is shown to this many digits, or else as a whole number. */
const TIME_DIGITS = 7;
const SECOND = 1000;
const MINUTE = 60_000;
const DAY = 86_400_000;
/** The units in which a duration is said, two at a time, from the largest. */
const SPOKEN = DURATIONS.filter(({ size }) => SECOND <= size && size <= DAY).toReversed();
/** From this length on, nobody counts the hours. */
const MOST_SPOKEN = 100 * DAY;
/** As in the engine, a duration within this share of a round one has reached it. */
const SLACK = 1e-9;

const PERIODS: Partial<Record<Unit["symbol"], MessageKey>> = {
  h: "perHour",
  d: "perDay",
  w: "perWeek",
};

const roughly = (time: number) =>
  Math.abs(time) < 10 ** TIME_DIGITS ? Number(time.toPrecision(TIME_DIGITS)) : Math.round(time);

const isMessage = (value: unknown) =>
  typeof value === "string" ||
  (typeof Object(value).other === "string" &&
    Object.values(Object(value)).every((form) => typeof form === "string"));

function checkMessages(name: string, table: unknown, known: string[]): void {
  if (typeof table !== "object" || !table) refuse(name, table, "give an object, or its JSON");
  for (const [key, message] of Object.entries(table as object)) {
    if (!known.includes(key)) refuse(`a key of ${name}`, key, "use one that STRINGS has");
    if (!isMessage(message))
      refuse(`${name}.${key}`, message, 'give text, or plural forms that include "other"');
  }
}

function checkStrings(strings: Strings): void {
  if (typeof strings !== "object") refuse("strings", strings, "give an object, or its JSON");
  const { patterns = {}, ...messages } = strings;
  checkMessages("strings", messages, Object.keys(MESSAGES));
  for (const [key, words] of Object.entries(patterns)) {
    if (!Object.hasOwn(PATTERNS, key))
      refuse("a key of strings.patterns", key, "use one that STRINGS.patterns has");
    checkMessages(`strings.patterns.${key}`, words, [
      "label",
      "parameter",
      "noun",
      "near",
      "score",
    ]);
  }
}

function pluralRules(locale: string): Intl.PluralRules {
  try {
    return new Intl.PluralRules(locale);
  } catch {
    return refuse("locale", locale, "give a language tag, such as de or pt-BR");
  }
}

export class Language {
  /** With none, numbers are English and dates are ISO 8601. */
  readonly locale: string | undefined;
  readonly zone: Zone;
  readonly #strings: Strings;
  readonly #plurals: Intl.PluralRules;
  /** Making a format costs a hundred times what using one does. */
  readonly #numberFormats = new Map<string, Intl.NumberFormat>();
  readonly #dateFormats = new Map<string, Intl.DateTimeFormat>();

  constructor(locale?: string, strings: Strings = {}, zone = UTC) {
    checkStrings(strings);
    this.locale = locale;
    this.zone = zone;
    this.#strings = strings;
    this.#plurals = pluralRules(locale ?? "en");
  }

  inZone(zone: Zone): Language {
    return zone === this.zone ? this : new Language(this.locale, this.#strings, zone);
  }

  #fill<Part>(message: Message, values: Values<Part>): (string | Part)[] {
    const form = () => this.#plurals.select(Number(values.count ?? 0));
    const text = typeof message === "string" ? message : (message[form()] ?? message.other);
    // An empty slot takes the space before it along.
    const closed = text.replaceAll(/ ?\{(\w+)\}/g, (slot, name) =>
      Object.hasOwn(values, name) && (values[name] ?? "") === "" ? "" : slot,
    );
    return closed.split(/\{(\w+)\}/).map((piece, at) => {
      if (at % 2 === 0) return piece;
      const value = Object.hasOwn(values, piece) ? values[piece] : `{${piece}}`;
      const isCount = typeof value === "number" || typeof value === "bigint";
      return isCount ? this.count(value) : (value as string | Part);
    });
  }

  /** A message in pieces, for slots that hold markup. */
  parts<Part>(key: MessageKey, values: Values<Part>): (string | Part)[] {
    return this.#fill(this.#strings[key] ?? MESSAGES[key], values);
  }

  say(key: MessageKey, values: Values = {}): string {
    return this.parts(key, values).join("");
  }

  sayOf(key: PatternKey, word: keyof PatternWords, values: Values = {}): string {
    const message = this.#strings.patterns?.[key]?.[word] ?? PATTERNS[key].words[word];
    return this.#fill(message ?? "", values).join("");
  }

  /** What so many results are called. With no count, it is the plural. */
  noun(pattern: Pattern, count?: number | bigint): string {
    const { key, size } = patternInfo(pattern);
    return this.sayOf(key, "noun", { size, count: count ?? MOST_IN_FULL - 1 });
  }

  /** The same, where the same members may be in several. */
  results(pattern: Pattern, hasMeetings: boolean, count: number): string {
    return hasMeetings ? this.say("meetingNoun", { count }) : this.noun(pattern, count);
  }

  #format(value: number | bigint, options: Intl.NumberFormatOptions): string {
    const key = JSON.stringify(options);
    const format =
      this.#numberFormats.get(key) ?? new Intl.NumberFormat(this.locale ?? "en", options);
    this.#numberFormats.set(key, format);
    return format.format(value);
  }

  number(value: number, digits = 4, options?: Intl.NumberFormatOptions): string {
    const size = Math.abs(value);
    const isExtreme = value !== 0 && (size < PLAIN.least || size >= PLAIN.most);
    const isWhole = size >= 10 ** digits && !isExtreme;
    return this.#format(value, {
      ...(isWhole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits }),
      notation: isExtreme ? "scientific" : "standard",
      ...options,
    });
  }

  percent(share: number): string {
    return this.#format(share, { style: "percent", maximumSignificantDigits: 2 });
  }

  /** Such as "per day", or "per 6 h". */
  per({ amount, unit }: Quantity): string {
    const key = amount === unit.size ? PERIODS[unit.symbol] : undefined;
    return key ? this.say(key) : this.say("per", { period: this.quantity(amount, unit) });
  }

  inFull(count: bigint | number): string {
    return this.#format(count, {});
  }

  /** In full below ten million, and then as `3.1 billion`. */
  count(count: bigint | number): string {
    if (count < MOST_IN_FULL) return this.inFull(count);
    const notation = count < PLAIN.most ? "compact" : "scientific";
    const options = { notation, compactDisplay: "long", maximumSignificantDigits: 3 } as const;
    return this.#format(count, options).replace(/(\d)E(\d)/, "$1 × 10^$2");
  }

  #withUnit(number: string, { symbol }: Unit): string {
    return symbol ? `${number} ${this.say(symbol)}` : number;
  }

  quantity(amount: number, unit: Unit, digits = 4): string {
    return this.#withUnit(this.number(amount / unit.size, digits), unit);
  }

  /**
   * A length of time as people say it, such as `13 h 51 min`. It is rounded down, so that what is
   * short of tau never reads as tau. Years, weeks and plain numbers stay in `unit`.
   */
  duration(amount: number, unit: Unit, digits = BRIEF_DIGITS): string {
    const size = DURATIONS.find(({ symbol }) => symbol === unit.symbol)?.size ?? Number.NaN;
    const length = (amount / unit.size) * size * (1 + SLACK);
    const isLong = length >= MOST_SPOKEN || (size > DAY && length >= size);
    if (!(length > 0) || isLong) return this.quantity(amount, unit, digits);
    const at = SPOKEN.findIndex((part) => part.size <= length);
    const [large, small] = SPOKEN.slice(at);
    if (!small) return this.quantity(length, at < 0 ? DURATIONS[0] : large, digits);
    const whole = Math.floor(length / large.size);
    const rest = Math.floor((length - whole * large.size) / small.size);
    const first = this.#withUnit(this.number(whole), large);
    return rest > 0 ? `${first} ${this.#withUnit(this.number(rest), small)}` : first;
  }

  /** As a text box holds it, and `read` takes it back. */
  editable({ amount, unit }: Quantity): string {
    const plainly = { useGrouping: false, numberingSystem: "latn" };
    return this.#withUnit(this.number(amount / unit.size, TYPED_DIGITS, plainly), unit);
  }

  /** The unit that this language calls by a word, if it has one. */
  #unitCalled(word: string, units: Unit[]): Unit | undefined {
    const wanted = folded(word);
    const isOwnWord = ({ symbol }: Unit) => {
      const noun = NOUNS[symbol];
      const nouns = noun ? [1, 2, 5].map((count) => this.say(noun, { count })) : [];
      return symbol && [this.say(symbol), ...nouns].map(folded).includes(wanted);
    };
    const isLocal = (unit: Unit) => this.locale && unitWords(this.locale, unit).includes(wanted);
    return units.find(isOwnWord) ?? units.find(isLocal);
  }

  /** An amount in this language's decimal mark and words, as the common grammar writes it. */
  #commonAmount(text: string, units: Unit[]): string {
    const { digits, word } = splitAmount(text);
    const hasDecimalComma = this.editable({ amount: 0.5, unit: BARE[0] }).includes(",");
    const number = hasDecimalComma
      ? digits.replaceAll(/[.,]/g, (mark) => (mark === "," ? "." : ","))
      : digits;
    return `${number} ${this.#unitCalled(word, units)?.symbol ?? word}`;
  }

  /** Reads what a user typed, in this locale's decimal mark and units, or else throws why not. */
  read(symbol: string, text: string, units: Unit[], assumed: Unit): Quantity {
    try {
      return parseQuantity(symbol, this.#commonAmount(text, units), units, assumed);
    } catch {
      const shown = units.map((unit) => (unit.symbol ? this.say(unit.symbol) : ""));
      const values = { symbol, text, units: shown.join(", ") };
      throw new Error(this.say(units === BARE ? "badAmount" : "badQuantity", values));
    }
  }

  /** A host's amount, put into the common grammar if only this language has its word. */
  amountOf<Given>(given: Given, measure: "length" | "duration"): Given | string {
    if (typeof given !== "string") return given;
    const units = measure === "length" ? LENGTHS : DURATIONS;
    const { word } = splitAmount(given);
    const isLocal = word && !symbolOf(measure, word) && this.#unitCalled(word, units);
    return isLocal ? this.#commonAmount(given, units) : given;
  }

  /** A time, put into the common grammar if it is a date that only this locale can read. */
  timeOf<Given>(given: Given): Given | string {
    if (typeof given !== "string" || !this.locale) return given;
    if (!Number.isNaN(Number(given)) || !Number.isNaN(parseDate(given))) return given;
    const time = parseLocalDate(this.locale, given);
    return Number.isNaN(time)
      ? given
      : `${spellTime(time, true)}${hasOwnZone(given) ? " UTC" : ""}`;
  }

  /** Of a time by the wall clock, as `Zone.toWall` gives it. */
  date(time: number, options: Intl.DateTimeFormatOptions): string {
    const key = JSON.stringify(options);
    const format =
      this.#dateFormats.get(key) ??
      new Intl.DateTimeFormat(this.locale ?? "en", { ...options, timeZone: "UTC" });
    this.#dateFormats.set(key, format);
    return format.format(time);
  }

  /** To the second, since a contact may begin at any instant. */
  #wallOf(time: number): number {
    return this.zone.toWall(SECOND * Math.floor(time / SECOND));
  }

  #wallTime(wall: number, hasDay = true): string {
    // A locale's short forms leave out the era.
    if (!this.locale || !(new Date(wall).getUTCFullYear() > 0)) {
      const text = spellTime(wall, true);
      return hasDay ? text : text.replace(/.* /, "");
    }
    const timeStyle = wall % MINUTE ? "medium" : "short";
    return this.date(wall, {
      ...(hasDay && { dateStyle: "medium" }),
      ...(wall % DAY !== 0 && { timeStyle }),
    });
  }

  /** A time of day is followed by its zone, unless that is said nearby. */
  time(exact: number, hasDates: boolean, namesZone = true): string {
    if (!hasDates) return spellTime(roughly(exact), false);
    const wall = this.#wallOf(exact);
    const text = this.#wallTime(wall);
    return namesZone && wall % DAY ? `${text} ${this.zone.label(exact, this.locale)}` : text;
  }

  /** The two ends of a period. The day and the zone are said once, if both have the same. */
  ends([start, end]: Span, hasDates: boolean): { from: string; to: string } {
    if (!hasDates) return { from: this.time(start, false), to: this.time(end, false) };
    const [first, last] = [start, end].map((time) => this.#wallOf(time));
    const [zone, lastZone] = [start, end].map((time) => this.zone.label(time, this.locale));
    if (last % DAY === 0 || zone !== lastZone)
      return { from: this.time(start, true), to: this.time(end, true) };
    const isSameDay = first % DAY !== 0 && Math.floor(first / DAY) === Math.floor(last / DAY);
    return { from: this.#wallTime(first), to: `${this.#wallTime(last, !isSameDay)} ${zone}` };
  }

  period(span: Span, hasDates: boolean): string {
    return this.say("period", this.ends(span, hasDates));
  }
}

export const ENGLISH = new Language();
