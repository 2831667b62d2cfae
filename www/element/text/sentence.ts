/** The one plain sentence that says what is shown. */
import { type Pattern, patternInfo } from "../../api/patterns.ts";
import {
  type Quantity,
  type Span,
  showCount,
  showNumber,
  showQuantity,
  showTime,
} from "./units.ts";
import { nounFor, type Wording } from "./words.ts";

/** What the sentence is about. */
export interface Summary {
  pattern: Pattern;
  radius: Quantity;
  /** Nothing where any score at all will do. */
  tau: Quantity | undefined;
  /** 0 where the results are exact. */
  eps: number;
  window: Span | undefined;
  /** The number of results, unless they are still being counted. */
  total: bigint | undefined;
  drawn: number;
  /** How many of those drawn only eps admits. */
  approximate: number;
  wording: Wording;
  hasDates: boolean;
  isLive: boolean;
}

export interface Sentence {
  /** The count and its noun, which are stressed. */
  subject: string;
  predicate: string;
  /** What the picture leaves out or adds, if anything. */
  caveat: string;
}

function subjectOf({ pattern, total, drawn }: Summary): string {
  const noun = nounFor(total, patternInfo(pattern).nouns);
  if (total === undefined) return `More than ${showCount(drawn)} ${noun}`;
  return `${total === 0n ? "No" : showCount(total)} ${noun}`;
}

function durationOf({ tau, wording }: Summary): string {
  if (!tau) return "some time";
  const noun = tau.unit.noun ?? wording.timeNoun ?? (tau.unit.symbol || "units of time");
  return `${showNumber(tau.amount / tau.unit.size)}+ ${noun}`;
}

function predicateOf(summary: Summary): string {
  const { radius, window, wording, hasDates, isLive } = summary;
  const { kind, size } = patternInfo(summary.pattern);
  const { near = isLive ? "are" : "were", during } = wording;
  const isOne = summary.total === 1n;
  const words = [
    isOne ? near.replace(/^were\b/, "was").replace(/^are\b/, "is") : near,
    `within ${radius.unit.symbol ? "" : "a distance of "}${showQuantity(radius.amount, radius.unit)}`,
    kind.near,
    "and",
    isLive && (isOne ? "has" : "have"),
    `shared ${durationOf(summary)}`,
    kind.score?.words(size) ?? during,
    window && `between ${window.map((time) => showTime(time, hasDates)).join(" and ")}`,
  ];
  return `${words.filter(Boolean).join(" ")}.`;
}

function caveatOf({ radius, eps, total, drawn, approximate, isLive }: Summary): string {
  const caveats: string[] = [];
  if (total === undefined || total > drawn) {
    const shown = isLive ? showCount(drawn) : `the ${showCount(drawn)} most durable`;
    caveats.push(`Showing ${shown}${total ? ` of ${total.toLocaleString("en")}` : ""}.`);
  }
  if (eps > 0) {
    const wider = showQuantity(radius.amount * (1 + eps), radius.unit);
    const verb = approximate === 1 ? "is" : "are";
    caveats.push(`${showCount(approximate)} of those drawn ${verb} approximate, within ${wider}.`);
  }
  return caveats.join(" ");
}

export function describe(summary: Summary): Sentence {
  return {
    subject: subjectOf(summary),
    predicate: predicateOf(summary),
    caveat: caveatOf(summary),
  };
}
