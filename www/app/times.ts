/** What the page makes of a file's times: the zone that they were written in, and Unix times. */
import type { InputData, ViewState } from "../element/index.ts";

/** So many bytes from the top of a file show how its times are written. */
const SAMPLE_BYTES = 16_384;
/** An ISO 8601 time, with its offset if it has one. */
const TIME =
  /\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:([-+][01]\d):?([0-5]\d)?(?![\d.:]))?/;

/** The offset of the first time in a text file, unless it has none or that is UTC's. */
export async function writtenZone(content: Blob): Promise<string | undefined> {
  const [, hours, minutes = "00"] = TIME.exec(await content.slice(0, SAMPLE_BYTES).text()) ?? [];
  return hours && (Number(hours) || Number(minutes)) ? `${hours}:${minutes}` : undefined;
}

/** Seconds since 1970 from 1990 to 2100. Smaller numbers are as likely to be anything else. */
const UNIX_SECONDS = { least: 6.3e8, most: 4.1e9 };
const UNIX_FORMS = [
  { dates: "unix", milliseconds: 1000 },
  { dates: "unix-ms", milliseconds: 1 },
] as const;
export type UnixForm = (typeof UNIX_FORMS)[number];

/** How to read plain numbers as dates, if they all look like Unix times. */
export function unixFormOf(data: InputData): UnixForm | undefined {
  const times = data.kind === "tracks" ? data.times : data.starts;
  if (data.hasDates || times.length === 0) return undefined;
  return UNIX_FORMS.find(({ milliseconds }) =>
    Array.prototype.every.call(times, (time: number) => {
      const seconds = (time * milliseconds) / 1000;
      return UNIX_SECONDS.least <= seconds && seconds <= UNIX_SECONDS.most;
    }),
  );
}

/** The same view, once its times are dates. An amount that has a unit needs no change. */
export function asDates(state: ViewState, { milliseconds }: UnixForm): ViewState {
  const scaled = <Value>(value: Value) =>
    typeof value === "number" ? value * milliseconds : value;
  const { tau, bridge, maxGap, time, meeting, window } = state;
  const perMillisecond = <Value>(speed: Value) =>
    typeof speed === "number" ? speed / milliseconds : speed;
  return {
    ...state,
    tau: scaled(tau),
    bridge: scaled(bridge),
    maxGap: scaled(maxGap),
    time: scaled(time),
    meeting: scaled(meeting),
    window: window && [scaled(window[0]), scaled(window[1])],
    minSpeed: perMillisecond(state.minSpeed),
    maxSpeed: perMillisecond(state.maxSpeed),
  };
}
