/** The one plain sentence that says what is shown. */
import type { Dataset } from "../data/dataset.ts";
import type { QueryControls } from "../session/settings.ts";
import { isPartial, type Picture } from "../drivers/driver.ts";
import { splitPattern } from "./patterns.ts";
import { showCount, showNumber, showQuantity, showTime } from "./units.ts";

export interface Sentence {
  /** The count and its noun, which are stressed. */
  subject: string;
  predicate: string;
  /** What the picture leaves out or adds, if anything. */
  caveat: string;
}

export function describe(
  picture: Picture,
  queryControls: QueryControls,
  { wording, hasDates }: Dataset,
  isLive: boolean,
): Sentence {
  const {
    settings,
    total,
    drawn: {
      approximate,
      slots: { length: drawn },
    },
  } = picture;
  const { near = isLive ? "are" : "were", during, timeNoun } = wording;
  const units = { radius: queryControls.radius.unit, tau: queryControls.tau.unit };
  const { kind, size } = splitPattern(settings.pattern);
  const isOne = total === 1n;
  const count =
    total === undefined ? `More than ${showCount(drawn)}` : total === 0n ? "No" : showCount(total);
  const noun = units.tau.noun ?? timeNoun ?? (units.tau.symbol || "units of time");
  const isAnyScore = kind.score && settings.tau <= queryControls.leastScore;
  const time = isAnyScore ? "some time" : `${showNumber(settings.tau / units.tau.size)}+ ${noun}`;
  const words = [
    isOne ? near.replace(/^were\b/, "was").replace(/^are\b/, "is") : near,
    `within ${units.radius.symbol ? "" : "a distance of "}${showQuantity(settings.radius, units.radius)}`,
    kind.near,
    `and ${isLive ? (isOne ? "has " : "have ") : ""}shared ${time}`,
    kind.score?.(size) ?? during,
    settings.window &&
      `between ${settings.window.map((time) => showTime(time, hasDates)).join(" and ")}`,
  ];
  const caveats: string[] = [];
  if (isPartial(picture)) {
    caveats.push(
      `Showing ${isLive ? showCount(drawn) : `the ${showCount(drawn)} most durable`}${total ? ` of ${total.toLocaleString("en")}` : ""}.`,
    );
  }
  if (settings.eps > 0 && !isLive) {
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
