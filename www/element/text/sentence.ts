/** The one plain sentence that says what is shown. */
import { type Pattern, patternInfo } from "../../api/patterns.ts";
import type { Language } from "./language.ts";
import type { MessageKey } from "./strings.ts";
import { NOUNS, type Quantity, type Span, type Unit } from "./units.ts";
import type { Wording } from "./words.ts";

/** The messages for each kind of data. */
const FORMS = {
  points: { whole: "sentence", brief: "cardSentence", verb: "verb" },
  live: { whole: "liveSentence", brief: "cardSentence", verb: "liveVerb" },
  tracks: { whole: "trackSentence", brief: "cardSentence", verb: "trackVerb" },
  present: { whole: "presentSentence", brief: "presentCardSentence", verb: "presentVerb" },
  contacts: { whole: "contactSentence", brief: "contactCardSentence", verb: "contactVerb" },
  visits: { whole: "contactSentence", brief: "contactCardSentence", verb: "visitVerb" },
} as const;

const ONE_PERIOD: Partial<Record<Unit["symbol"], MessageKey>> = {
  h: "tauInHour",
  d: "tauInDay",
  w: "tauInWeek",
};

/** What the sentence is about. */
export interface Summary {
  kind: keyof typeof FORMS;
  pattern: Pattern;
  radius: Quantity;
  /** Nothing where any score at all will do. */
  tau: Quantity | undefined;
  /** 0 where the results are exact. */
  eps: number;
  bridge: Quantity;
  window: Span | undefined;
  /** Each condition that is on, in words. */
  conditions: string[];
  /** The number of results, unless they are still being counted. */
  total: bigint | undefined;
  /** Where members can meet several times: how many sets the results are of, if that is known. */
  sets: number | undefined;
  /** If tau applies to totals: how many reach it, and the period of each unless that is all the time. */
  summed: { length: number; per: Quantity | undefined } | undefined;
  drawn: number;
  /** How many of those drawn only eps admits. */
  approximate: number;
  /** The time of the playhead, and how many of those drawn are alive then. */
  moment: { time: number; alive: number } | undefined;
  wording: Wording;
  hasDates: boolean;
  /** Whether times that are plain numbers are years. */
  hasYears: boolean;
}

/** The count and its noun, which are stressed. */
export interface Subject {
  subject: string;
}

export interface Sentence {
  parts: (string | Subject)[];
  /** What the picture leaves out or adds, if anything. */
  caveat: string;
}

/** Whether the results must be called meetings, since some set may have met more than once. */
function countsMeetings({ kind, total, sets, summed }: Summary): boolean {
  return (
    kind !== "points" &&
    kind !== "live" &&
    !summed &&
    (sets === undefined || sets !== Number(total))
  );
}

/** The number that the verb agrees with. */
const subjectCount = ({ sets, total, drawn }: Summary) => sets ?? total ?? drawn;

function subjectOf(summary: Summary, language: Language): string {
  const { pattern, total, drawn, sets, summed } = summary;
  const count = summed ? subjectCount(summary) : (total ?? drawn);
  const many = language.noun(pattern, sets);
  const of = sets === undefined ? many : language.say("subject", { count: sets, noun: many });
  const noun = countsMeetings(summary)
    ? language.say("meetingsOf", { count, sets: of })
    : language.noun(pattern, count);
  if (total === undefined && !summed) return language.say("subjectUncounted", { count, noun });
  return language.say(total === 0n ? "subjectNone" : "subject", { count, noun });
}

function durationOf(summary: Summary, language: Language): string {
  const tau = lengthOf(summary, language);
  if (!summary.summed) return tau;
  const { per } = summary.summed;
  if (!per) return language.say("tauInTotal", { tau });
  const key = per.amount === per.unit.size ? ONE_PERIOD[per.unit.symbol] : undefined;
  return language.say(key ?? "tauInPeriod", {
    tau,
    period: language.quantity(per.amount, per.unit),
  });
}

function lengthOf({ tau, wording, hasYears }: Summary, language: Language): string {
  if (!tau) return language.say("anyTime");
  const count = tau.amount / tau.unit.size;
  const named = NOUNS[tau.unit.symbol] ?? (tau.unit.symbol || undefined);
  const unit =
    (named ? undefined : wording.timeNoun) ??
    language.say(named ?? (hasYears ? "years" : "timeUnits"), { count });
  return language.say("atLeast", { amount: language.number(count), unit, count });
}

function verbOf(summary: Summary, language: Language): string {
  const { near } = summary.wording;
  const count = subjectCount(summary);
  if (near === undefined) return language.say(FORMS[summary.kind].verb, { count });
  return Number(count) === 1 ? near.replace(/^were\b/, "was").replace(/^are\b/, "is") : near;
}

function shortfallOf(
  { total, drawn, kind, summed }: Summary,
  language: Language,
): string | undefined {
  if (summed && (total === undefined || total > drawn))
    return language.say("showingSummed", { count: drawn });
  if (total === undefined) return language.say("showingUncounted", { count: drawn });
  if (total <= drawn) return undefined;
  const values = { count: drawn, total: language.inFull(total) };
  return language.say(kind === "live" ? "showingLive" : "showing", values);
}

function leewayOf(summary: Summary, language: Language, isWhole: boolean): string[] {
  const { pattern, radius, eps, approximate: count } = summary;
  if (eps === 0) return [];
  const must = language.quantity(radius.amount, radius.unit);
  const may = language.quantity(radius.amount * (1 + eps), radius.unit);
  // A scored pair is approximate also if eps has only raised its score.
  const isAllAdded = isWhole && (count === 0 || !patternInfo(pattern).isScored);
  const [some, none] =
    summary.kind === "tracks"
      ? (["leewayJoined", "leewayUnjoined"] as const)
      : (["leewayAdded", "leewayUnused"] as const);
  const added = count > 0 ? some : none;
  return [
    language.say("leeway", { must, may }),
    language.say(isAllAdded ? added : "leewayDrawn", { count }),
  ];
}

function caveatOf(summary: Summary, language: Language): string {
  const { moment, bridge, hasDates } = summary;
  const shortfall = shortfallOf(summary, language);
  const atPlayhead =
    moment &&
    language.say(shortfall ? "drawnAtPlayhead" : "atPlayhead", {
      time: language.time(moment.time, hasDates),
      count: moment.alive,
    });
  const leeway = leewayOf(summary, language, !shortfall);
  const bridged =
    bridge.amount > 0 &&
    language.say("bridged", { bridge: language.quantity(bridge.amount, bridge.unit) });
  const { summed, total } = summary;
  const added =
    summed &&
    total &&
    language.say(summed.per ? "addsUpPeriods" : "addsUp", { count: total, totals: summed.length });
  return [added, shortfall, atPlayhead, ...leeway, bridged].filter(Boolean).join(" ");
}

/** A sentence that `isBrief` fits one line of a card. */
export function describe(summary: Summary, language: Language, isBrief: boolean): Sentence {
  const { radius, window, wording, hasDates, kind } = summary;
  const { key, size } = patternInfo(summary.pattern);
  const length = language.quantity(radius.amount, radius.unit);
  const period = window && language.say("between", language.ends(window, hasDates));
  const conditions = summary.conditions.join("; ");
  const only = conditions && language.say("underConditions", { conditions });
  const verb = verbOf(summary, language);
  const parts = language.parts<Subject>(FORMS[kind][isBrief ? "brief" : "whole"], {
    count: subjectCount(summary),
    subject: { subject: subjectOf(summary, language) },
    verb: countsMeetings(summary) ? language.say("that", { verb }) : verb,
    radius: radius.unit.symbol || isBrief ? length : language.say("bareRadius", { radius: length }),
    near: language.sayOf(key, "near"),
    tau: durationOf(summary, language),
    during: language.sayOf(key, "score", { size, count: size }) || wording.during,
    window: [period, only].filter(Boolean).join(" "),
  });
  return { parts, caveat: caveatOf(summary, language) };
}

export function plainText({ parts, caveat }: Sentence): string {
  const words = parts.map((part) => (typeof part === "string" ? part : part.subject));
  return `${words.join("")} ${caveat}`.trim();
}
