/** What the list is given: the drawn results, or else the totals. */
import type { Group } from "../../api/batch.ts";
import type { NameSearch } from "../data/name-search.ts";
import type { Picture } from "../drivers/driver.ts";
import type { Listing, ResultsProps } from "../panels/results.ts";
import { ageOf, beginningOf, showsPresent } from "../session/present.ts";
import { isBehind } from "../session/readings.ts";
import type { Session } from "../session/session.ts";
import type { MeetingPanels } from "./meeting-panels.ts";

/** So many names need no count beside them. */
const AT_A_GLANCE = 4;
const MINUTE = 60_000;
/** More digits of an age would never keep still. */
const AGE_DIGITS = 2;

/** The seconds are left out of a meeting that lasts for minutes, since a row is narrow. */
const startOf = ({ start, end }: Group, hasDates: boolean) =>
  hasDates && end - start >= 2 * MINUTE ? MINUTE * Math.floor(start / MINUTE) : start;

function resultListing(session: Session, { drawn }: Picture, meetings?: MeetingPanels): Listing {
  const { ranking, state } = session;
  const { dataset, settings } = state;
  const { language } = state.presentation;
  const isGroup = drawn.figure.arity === 0;
  const { hasMeetings, isLive } = dataset.capabilities;
  const detailOf = (result: Group) => {
    const isCounted = isGroup && (!hasMeetings || result.members.length > AT_A_GLANCE);
    const size = isCounted && language.say("groupSize", { count: result.members.length });
    // Of many, the closest two say little, and the row has no room for them.
    const words = (meetings?.describe(session, result) ?? []).slice(0, size ? 1 : undefined);
    const time = hasMeetings
      ? language.time(startOf(result, dataset.hasDates), dataset.hasDates)
      : "";
    const isAlone = !size && !dataset.queries?.describe;
    return [size, ...words, isAlone ? language.say("since", { time }) : time]
      .filter(Boolean)
      .join(" · ");
  };
  const { around } = ranking;
  return {
    ranking,
    selected: ranking.indexOf(settings.selection, settings.meeting),
    title:
      around === undefined
        ? language.say("ranking")
        : language.say("rankingAround", { name: dataset.name(around, language) }),
    figureOf({ members, durability }) {
      const [start, end] = isLive ? dataset.common(members) : [0, durability];
      return end >= start
        ? language.duration(end - start, settings.tau.unit)
        : language.say("ended");
    },
    detailOf: isGroup || hasMeetings ? detailOf : undefined,
    isStale: !ranking.isCurrent || isBehind(state),
    onChoose: (choice) => session.visit(choice),
  };
}

/** In a live feed, each result that is together now, and for how long it has been. */
function presentListing(session: Session, picture: Picture): Listing | undefined {
  const { ranking, state } = session;
  if (!showsPresent(state)) return undefined;
  const { language } = state.presentation;
  const listing = resultListing(session, picture, undefined);
  const since = (result: Group) =>
    language.time(beginningOf(result, state), state.dataset.hasDates);
  return {
    ...listing,
    title: ranking.around === undefined ? language.say("rankingNow") : listing.title,
    figureOf: (result) =>
      language.duration(ageOf(result, state), state.settings.tau.unit, AGE_DIGITS),
    detailOf: (result) => language.say("since", { time: since(result) }),
  };
}

export function resultsProps(
  session: Session,
  picture: Picture,
  names: NameSearch,
  meetings: MeetingPanels | undefined,
): Omit<ResultsProps, "actions" | "onClicked"> {
  const { dataset, settings } = session.state;
  const { language } = session.state.presentation;
  const countOf = (row: number) => picture.drawn.counts[row];
  return {
    ...(presentListing(session, picture) ??
      meetings?.listing(session, picture) ??
      resultListing(session, picture, meetings)),
    language,
    selection: settings.selection && `${settings.selection.map(dataset.idOf)} ${settings.meeting}`,
    nameOf: (row) => dataset.name(row, language),
    countOf,
    searched: dataset,
    find: (text) => names.find(text, countOf),
    onTouch: (result) => session.touch(result),
  };
}
