/** What the panels have only for meetings and their totals. It loads with the first data that has those. */
import { html } from "lit-html";
import type { Group } from "../../api/batch.ts";
import type { Totals } from "../../api/totals.ts";
import { SORTS, type Sort } from "../data/sorts.ts";
import type { Summed, SummedResult } from "../data/summed.ts";
import type { Picture } from "../drivers/driver.ts";
import type { MeetingParts } from "../panels/explanation.ts";
import { type MeetingProps, meetingChart } from "../panels/meeting.ts";
import { meetingList } from "../panels/meeting-list.ts";
import type { Listing } from "../panels/results.ts";
import { historyOf } from "../session/meeting-history.ts";
import { memo } from "../session/memo.ts";
import { isBehind } from "../session/readings.ts";
import { selectedResult } from "../session/selection.ts";
import type { Session } from "../session/session.ts";
import { figuresOf, sayBriefly, sayInFull, sayTotal } from "../session/sets.ts";
import type { Span } from "../text/units.ts";

const sorted = (table: Summed, length: number, sort: Sort, around?: number, tested?: Totals) =>
  table.sorted(length, sort, around, tested);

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

function meetingProps(
  { state }: Session,
  picture: Picture,
  rows: readonly number[],
  history: typeof historyOf,
): MeetingProps {
  const { dataset, settings } = state;
  const result = selectedResult(state);
  const lifespan: Span | undefined = result && [result.start, result.end];
  const shared = dataset.common(rows, picture.query.window);
  const focus = lifespan ?? (shared[0] <= shared[1] ? shared : dataset.period);
  return {
    language: state.presentation.language,
    points: dataset,
    query: picture.query,
    lengthUnit: settings.radius.unit,
    history: history(rows, focus, dataset, picture),
    lifespan,
    time: settings.time,
  };
}

/** The total that a meeting is a part of, with its other figures and all its meetings. */
function summedParts(
  session: Session,
  { summed }: Picture,
  result: Group,
  { history, lifespan }: MeetingProps,
): MeetingParts["summed"] {
  const { state } = session;
  const { members } = result;
  const index = summed?.table.indexOf(members, result.start) ?? -1;
  if (!summed || index < 0) return undefined;
  const { total } = summed.table.result(index, session.linked.chance.value);
  const meetings = meetingList({
    language: state.presentation.language,
    meetings: history.meetings.filter(([start, end]) => total.first <= start && end <= total.last),
    chosen: lifespan,
    hasDates: state.dataset.hasDates,
    unit: state.settings.tau.unit,
    onChoose: ([start, end]) => session.visit({ members, start, end }),
  });
  const lines = sayTotal(total, state).map((line) => html`<small>${line}</small>`);
  return { total: total.total, details: html`${lines}${meetings}` };
}

/** It remembers what is slow to derive, so that scrolling or a moving playhead does not redo it. */
export class MeetingPanels {
  readonly #history = memo(historyOf, (rows, focus, _, picture) => [rows, ...focus, picture]);
  readonly #sorter = memo(sorted);

  /** Nothing unless the picture is of totals. */
  listing(session: Session, { summed }: Picture): Listing | undefined {
    return summed && totalListing(session, summed, this.#sorter);
  }

  /** A few words on a meeting, once the engine has described it. */
  describe({ descriptions, state }: Session, meeting: Group): string[] {
    const description = descriptions.of(meeting, state);
    return description ? sayBriefly(meeting, description, state) : [];
  }

  explain(session: Session, picture: Picture, rows: readonly number[]): MeetingParts {
    const props = meetingProps(session, picture, rows, this.#history);
    const result = selectedResult(session.state);
    const description = result && session.descriptions.of(result, session.state);
    return {
      lifespan: props.lifespan,
      meetings: props.history.meetings,
      chart: meetingChart(props),
      description: description && sayInFull(description, session.state),
      summed: result && summedParts(session, picture, result, props),
    };
  }
}
