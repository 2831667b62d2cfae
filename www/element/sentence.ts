/** The one plain sentence that says what is shown. */
import type { Wording } from "./dataset.ts";
import type { Picture } from "./follower.ts";
import { splitPattern } from "./patterns.ts";
import { showCount, showNumber, showQuantity, type Unit } from "./units.ts";

export interface Sentence {
  /** The count and its noun, which are stressed. */
  subject: string;
  predicate: string;
  /** What the picture leaves out or adds, if anything. */
  caveat: string;
}

export function describe(
  { settings, total, drawn, approximate }: Picture,
  units: { radius: Unit; tau: Unit },
  { near = "were", during, timeNoun }: Wording,
): Sentence {
  const { kind, size } = splitPattern(settings.pattern);
  const isOne = total === 1n;
  const count =
    total === undefined ? `More than ${showCount(drawn)}` : total === 0n ? "No" : showCount(total);
  const time = `${showNumber(settings.tau / units.tau.size)}+ ${units.tau.noun ?? timeNoun ?? (units.tau.symbol || "units of time")}`;
  const words = [
    isOne ? near.replace(/^were\b/, "was") : near,
    `within ${units.radius.symbol ? "" : "a distance of "}${showQuantity(settings.radius, units.radius)}`,
    kind.near,
    `and shared ${time}`,
    kind.score?.(size) ?? during,
  ];
  const caveats: string[] = [];
  if (total === undefined || total > drawn) {
    caveats.push(
      `Showing the ${showCount(drawn)} most durable${total ? ` of ${total.toLocaleString("en")}` : ""}.`,
    );
  }
  if (settings.eps > 0) {
    const wider = showQuantity(settings.radius * (1 + settings.eps), units.radius);
    caveats.push(
      `${showCount(approximate)} of those drawn ${approximate === 1 ? "is" : "are"} approximate, within ${wider}.`,
    );
  }
  return {
    subject: `${count} ${kind.nouns(size)[isOne ? 0 : 1]}`,
    predicate: `${words.filter(Boolean).join(" ")}.`,
    caveat: caveats.join(" "),
  };
}
