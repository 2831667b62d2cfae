/** The units in which speeds are shown. */
import { parseSpeed, splitAmount, type Units } from "../../api/units.ts";
import { BARE, fittingUnit } from "./units.ts";

export interface SpeedUnit {
  /** Such as `kn`; or `/h` if the unit of length is not known; or blank if that of time is not. */
  word: string;
  /** In the data's own units. */
  size: number;
}

export const SPEED_WORDS = ["kn", "km/h", "m/s", "mph"];

export const knowsSpeeds = ({ lengths, durations }: Units): boolean =>
  lengths !== BARE && durations !== BARE;

/** The unit of `like`, if that is text and the data knows its units. `step` is between fixes. */
export function speedUnitOf(units: Units, like: string | number, step: number): SpeedUnit {
  if (knowsSpeeds(units)) {
    const word = splitAmount(String(like)).word || "km/h";
    return { word, size: parseSpeed("a speed", `1 ${word}`, units) };
  }
  const { symbol, size } = fittingUnit(units.durations, 3 * step);
  return { word: symbol && `/${symbol}`, size: 1 / size };
}
