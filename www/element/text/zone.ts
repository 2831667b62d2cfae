/** The time zone in which times are shown and typed. */
import { refuse } from "../../api/checks.ts";
import { parseTime } from "../../api/dates.ts";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const DAY = 86_400_000;
const OFFSET = /^([-+])([01]\d):?([0-5]\d)?$/;
/** The end of a time that says its own zone. */
const OWN_ZONE = /(?:\dz|utc|gmt|:.*[-+]\d\d:?(?:\d\d)?)\s*$/i;

export const hasOwnZone = (text: string): boolean => OWN_ZONE.test(text);

/** The zone that the device is set to. */
export const localZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone;

export class Zone {
  /** As it was given: `UTC`, `local`, a name such as `Europe/Berlin`, or an offset such as `+02:00`. */
  readonly name: string;
  /** For a region, whose offset changes: its name, and what reads its clock. */
  readonly #region: { timeZone: string; clock: Intl.DateTimeFormat } | undefined;
  readonly #offset: number = 0;
  readonly #labels = new Map<string, string>();

  /** Throws if there is no such zone. */
  constructor(name: string) {
    this.name = name;
    const [, sign, hours, minutes = 0] = OFFSET.exec(name) ?? [];
    if (sign) this.#offset = Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) * MINUTE;
    if (sign || name === "UTC") return;
    const timeZone = name === "local" ? localZone() : name;
    try {
      const options = { timeZone, timeZoneName: "longOffset" } as const;
      this.#region = { timeZone, clock: new Intl.DateTimeFormat("en", options) };
    } catch {
      refuse(
        "timeZone",
        name,
        "use UTC, local, a name such as Europe/Berlin, or one such as +02:00",
      );
    }
  }

  /** Milliseconds by which its clocks are ahead of UTC. */
  #offsetAt(time: number): number {
    if (!this.#region || Number.isNaN(new Date(time).getTime())) return this.#offset;
    const [, sign = "+", hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(this.#region.clock.format(time)) ?? [];
    const ahead = (60 * Number(hours) + Number(minutes)) * MINUTE + Number(seconds) * SECOND;
    return sign === "+" ? ahead : -ahead;
  }

  /** The time at which a clock in UTC shows what one in this zone shows at `time`. */
  toWall(time: number): number {
    return time + this.#offsetAt(time);
  }

  /** The reverse. An hour that comes twice is the first, and one that is skipped is the next. */
  fromWall(wall: number): number {
    const [early, late] = [-DAY, DAY].map((shift) => wall - this.#offsetAt(wall + shift));
    return this.toWall(early) === wall || this.toWall(late) !== wall ? early : late;
  }

  /** Such as `UTC`, `UTC+02:00` or `EST`. */
  label(time: number, locale = "en"): string {
    if (!this.#region) return this.name === "UTC" ? this.name : `UTC${this.name}`;
    const key = `${locale} ${this.#offsetAt(time)}`;
    const options = { timeZone: this.#region.timeZone, timeZoneName: "short" } as const;
    const named = () =>
      new Intl.DateTimeFormat(locale, options)
        .formatToParts(time)
        .find(({ type }) => type === "timeZoneName")?.value;
    const label = this.#labels.get(key) ?? named() ?? this.name;
    this.#labels.set(key, label);
    return label;
  }

  /** As `parseTime`, but a date that says no zone of its own is in this one. */
  read(name: string, value: string | number, hasDates: boolean): number {
    const time = parseTime(name, value, hasDates);
    const isWall =
      hasDates && typeof value === "string" && Number(value) !== time && !hasOwnZone(value);
    return isWall ? this.fromWall(time) : time;
  }
}

export const UTC = new Zone("UTC");
