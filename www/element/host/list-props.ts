/** What the list is given: the drawn results, or else the totals. */
import type { Group } from "../../api/batch.ts";
import type { Totals } from "../../api/totals.ts";
import type { NameSearch } from "../data/name-search.ts";
import { SORTS, type Sort } from "../data/sorts.ts";
import type { Summed, SummedResult } from "../data/summed.ts";
import type { Picture } from "../drivers/driver.ts";
import type { ResultsProps } from "../panels/results.ts";
import { memo } from "../session/memo.ts";
import { isBehind } from "../session/readings.ts";
import type { Session } from "../session/session.ts";
import { figuresOf, sayBriefly } from "../session/sets.ts";

type Listing = Pick<
  ResultsProps,
  "ranking" | "selected" | "title" | "sorts" | "figureOf" | "detailOf" | "isStale" | "onChoose"
>;

/** So many names need no count beside them. */
const AT_A_GLANCE = 4;
const MINUTE = 60_000;

/** The seconds are left out of a meeting that lasts for minutes, since a row is narrow. */
const startOf = ({ start, end }: Group, hasDates: boolean) =>
  hasDates && end - start >= 2 * MINUTE ? MINUTE * Math.floor(start / MINUTE) : start;

const sorted = (table: Summed, length: number, sort: Sort, around?: number, tested?: Totals) =>
  table.sorted(length, sort, around, tested);

/** Remembers the order of the totals, so that scrolling does not sort them again. */
export const newSorter = () => memo(sorted);

function resultListing(session: Session, { drawn }: Picture): Listing {
  const { ranking, state } = session;
  const { dataset, settings } = state;
  const { language } = state.presentation;
  const isGroup = drawn.figure.arity === 0;
  const { hasMeetings, isLive } = dataset.capabilities;
  const detailOf = (result: Group) => {
    const isCounted = isGroup && (!hasMeetings || result.members.length > AT_A_GLANCE);
    const size = isCounted && language.say("groupSize", { count: result.members.length });
    const description = session.descriptions.of(result, state);
    const words = description ? sayBriefly(result, description, state) : [];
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

function totalListing(
  session: Session,
  { table, length }: NonNullable<Picture["summed"]>,
  sorter: typeof sorted,
): Listing {
  const { state } = session;
  const { dataset, settings } = state;
  const { language } = state.presentation;
  const { selection, meeting, sort } = settings;
  const { around } = session.ranking;
  const tested = session.linked.chance.value;
  const order = sorter(table, length, sort, around, tested);
  const figures = (result: Group) => figuresOf((result as SummedResult).total, sort, state);
  const isOffered = (key: Sort) =>
    key === sort ||
    (key === "p" ? settings.shuffles > 0 : key !== "share" || dataset.capabilities.hasPresence);
  return {
    ranking: { length: order.length, around, at: (index) => table.result(order[index], tested) },
    selected: selection ? order.indexOf(table.indexOf(selection, meeting)) : -1,
    title:
      around === undefined
        ? language.say("totals")
        : language.say("partners", { name: dataset.name(around, language) }),
    sorts: {
      chosen: sort,
      offered: SORTS.filter(isOffered),
      onChange: (sort) => session.ask({ sort }),
    },
    figureOf: (result) => figures(result)[0],
    detailOf: (result) => figures(result).slice(1).join(" · "),
    isStale: isBehind(state),
    // A total opens to its meetings, and none of them is played until it is chosen.
    onChoose: ({ members, start }) => session.ask({ selection: members, meeting: start ?? null }),
  };
}

export function resultsProps(
  session: Session,
  picture: Picture,
  names: NameSearch,
  sorter: typeof sorted,
): Omit<ResultsProps, "actions" | "onClicked"> {
  const { dataset, settings } = session.state;
  const { language } = session.state.presentation;
  const countOf = (row: number) => picture.drawn.counts[row];
  return {
    ...(picture.summed
      ? totalListing(session, picture.summed, sorter)
      : resultListing(session, picture)),
    language,
    selection: settings.selection && `${settings.selection.map(dataset.idOf)} ${settings.meeting}`,
    nameOf: (row) => dataset.name(row, language),
    countOf,
    searched: dataset,
    find: (text) => names.find(text, countOf),
    onTouch: (result) => session.touch(result),
  };
}
