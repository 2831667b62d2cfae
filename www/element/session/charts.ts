/** The matrix and the storyline of a session, with their words. This module loads on demand. */
import type { Group } from "../../api/batch.ts";
import { type Chart, chartFile, type Room } from "../../render/charts/chart.ts";
import { layOutMatrix } from "../../render/charts/matrix.ts";
import { FILE_WIDTH, layOutStoryline, linesFitting } from "../../render/charts/storyline.ts";
import type { LegendItem } from "../../render/state/legend.ts";
import { CLASSES, type Theme } from "../../render/state/theme.ts";
import type { Summed } from "../data/summed.ts";
import { ticksOf } from "../text/ticks.ts";
import { testOf } from "./chips.ts";
import { captionOf, colourItems, type LegendSource } from "./legend.ts";
import type { LinkedQueries } from "./linked-queries.ts";
import { type Axis, axisOf, type Cell, matrixOf } from "./matrix.ts";
import { memo } from "./memo.ts";
import type { Ranking } from "./ranking.ts";
import { selectedResult } from "./selection.ts";
import { sayChance, sayShare } from "./sets.ts";
import { companiesOf, storyOf } from "./story.ts";
import type { ViewState } from "./view-state.ts";

/** A cell whose `p` is no greater has a dot. */
const SIGNIFICANT = 0.05;
/** CSS pixels for each step of a storyline, and for each label of its axis. */
const STEP_WIDTH = 9;
const TICK_ROOM = 100;
/** A matrix with more rows than this has no values written in its cells. */
const MOST_WRITTEN = 24;
/** A tooltip names no more members than this. */
const MOST_NAMED = 8;

/** The parts of a session that a chart is made from. */
export interface ChartSource extends LegendSource {
  ranking: Pick<Ranking, "version">;
  linked: Pick<LinkedQueries, "chance" | "attributes">;
}

/** What a place on a chart stands for, and what a click there sets. */
export interface Spot {
  lines: string[];
  state?: ViewState;
}

export interface Depiction {
  chart: Chart;
  legend: LegendItem[];
  /** What it leaves out, or assumes. */
  note: string;
  explain(row: number, column: number): Spot;
}

/** The categories that the matrix has on its axes, for each entity. Nothing while they load. */
export function categoriesBy({ state, linked }: ChartSource): string[] | undefined {
  const wanted = state.settings.by?.toLowerCase();
  return linked.attributes.last?.find(({ name }) => name.toLowerCase() === wanted)?.ofMembers;
}

/** Keeps what is slow to derive, so that a moving pointer or playhead does not redo it. */
export class Charts {
  readonly #axis = memo((summed: Summed, categories: string[] | undefined) =>
    axisOf<string | number>(summed, (row) => categories?.[row] ?? row),
  );
  readonly #matrix = memo(matrixOf<string | number>);
  readonly #story = memo(
    ({ state: { dataset, settings, picture } }: ChartSource, steps: number, lines: number) => {
      const { drawn, query } = picture ?? {};
      const slots = [...new Array(drawn?.slots.length).keys()].sort(drawn?.byRank);
      return storyOf({
        results: drawn ? slots.map((slot) => drawn.slots.result(slot)) : [],
        selection: settings.selection ?? [],
        period: query?.window ?? dataset.period,
        steps,
        lines,
        presence: (row) => dataset.presence(row),
      });
    },
    ({ state, ranking }, steps, lines) => [lines, ranking.version, state.settings.selection, steps],
  );

  /** Nothing if there is nothing to chart. With no `room`, it is laid out for a file. */
  depict(source: ChartSource, room: Room | undefined): Depiction | undefined {
    if (!source.state.picture?.drawn.slots.length) return undefined;
    const isMatrix = source.state.settings.chart === "matrix";
    return isMatrix ? this.#depictMatrix(source, room) : this.#depictStory(source, room);
  }

  #depictMatrix(source: ChartSource, room: Room | undefined): Depiction | undefined {
    const { dataset, settings, picture, presentation } = source.state;
    const { language } = presentation;
    const { by, sort, selection = [] } = settings;
    const categories = categoriesBy(source);
    if (picture?.summed?.table.totals.arity !== 2 || (by && !categories)) return undefined;
    const { table, length } = picture.summed;
    const tested = by ? undefined : source.linked.chance.value;
    const axis: Axis<string | number> = this.#axis(table, categories);
    const { keys, cellAt } = this.#matrix(table, length, axis, tested);
    const labels = keys.map((key) =>
      typeof key === "number" ? dataset.name(key, language) : key || language.say("blank"),
    );

    const duration = (amount: number) => language.duration(amount, settings.tau.unit);
    const hasShare = !by && dataset.capabilities.hasPresence && (sort === "share" || sort === "p");
    const measure = hasShare ? "share" : sort === "meetings" || sort === "longest" ? sort : "total";
    const measureOf = (cell: Cell) =>
      measure === "share" ? cell.total / cell.observed || 0 : cell[measure];
    const say = (value: number) =>
      measure === "share"
        ? language.percent(value)
        : measure === "meetings"
          ? language.count(value)
          : duration(value);
    let most = 0;
    for (const row of keys.keys()) {
      for (const column of keys.keys()) {
        const cell = cellAt(row, column);
        if (cell) most = Math.max(most, measureOf(cell));
      }
    }
    const [row, column = -1] =
      selection.length === 2 && !by ? selection.map((own) => keys.indexOf(own)) : [-1];
    const data = {
      labels,
      hasDiagonal: Boolean(by),
      chosen: Math.min(row, column) >= 0 ? ([row, column] as [number, number]) : undefined,
      cellAt(row: number, column: number) {
        const cell = cellAt(row, column);
        if (!cell) return undefined;
        const value = measureOf(cell);
        return {
          share: value / most || 0,
          hasDot: cell.p <= SIGNIFICANT,
          // Only a small matrix has room for these, and they are slow to word.
          text: keys.length <= MOST_WRITTEN ? say(value) : undefined,
        };
      },
    };

    const legend: LegendItem[] = [
      { mark: "heat", label: language.say(`${measure}Measure`), ends: [say(0), say(most)] },
    ];
    if (tested) legend.push({ mark: "dot", label: `p ≤ ${language.number(SIGNIFICANT)}` });
    const isCut = axis.keys.length < axis.available;
    const notes = [
      isCut && language.say("matrixCut", { count: axis.keys.length, total: axis.available }),
      by && language.say("matrixBy", { column: by }),
      tested && language.say("chanceAssumes", { count: settings.shuffles }),
    ];
    const explain = (row: number, column: number): Spot => {
      const cell = cellAt(row, column);
      const pair = [keys[row], keys[column]];
      const names = `${labels[row]} – ${labels[column]}`;
      if (!cell) return { lines: [row === column && !by ? labels[row] : names] };
      const lines = [
        names,
        language.say("totalOf", { length: duration(cell.total), count: cell.meetings }),
        by ? "" : sayShare(cell.total / cell.observed, language),
        sayChance(cell.p, language),
      ].filter(Boolean);
      if (!by) return { lines, state: { selection: pair as number[], meeting: null } };
      const [one, other] = pair.map((key) => testOf(by, [String(key)]));
      return { lines, state: pair.includes("") ? undefined : { between: [one, other], by: null } };
    };
    return {
      chart: layOutMatrix(data, room),
      legend,
      note: notes.filter(Boolean).join(" "),
      explain,
    };
  }

  #depictStory(source: ChartSource, room: Room | undefined): Depiction | undefined {
    const { dataset, settings, picture, presentation } = source.state;
    const { language } = presentation;
    const width = room?.width ?? FILE_WIDTH;
    const { rows, steps, results, available } = this.#story(
      source,
      Math.ceil(width / STEP_WIDTH),
      linesFitting(room),
    );
    if (rows.length === 0) return undefined;
    const period = picture?.query.window ?? dataset.period;
    const shareAt = (time: number) => (time - period[0]) / (period[1] - period[0] || 1);
    const key = source.colourKey?.kind === "categories" ? source.colourKey : undefined;
    const { start = period[0], end = period[0] } = selectedResult(source.state) ?? {};
    const ticks = ticksOf(
      period,
      dataset.hasDates,
      Math.max(2, Math.floor(width / TICK_ROOM)),
      language,
    );
    const companies = companiesOf({ rows, steps });
    const data = {
      labels: rows.map((row) => dataset.name(row, language)),
      tints: rows.map(
        (row, line) => key?.classes[row] ?? 1 + (companies[line] % CLASSES.categories),
      ),
      steps: steps.map(({ bundles }) => bundles),
      ticks: ticks.map(({ time, label }) => ({ share: shareAt(time), label })),
      playhead: settings.time === undefined ? undefined : shareAt(settings.time),
      chosen: settings.selection && {
        lines: settings.selection.map((row) => rows.indexOf(row)),
        from: shareAt(start),
        to: shareAt(end),
      },
    };
    const legend: LegendItem[] = [
      { mark: "band", label: language.say("legendBundle") },
      { mark: "gap", label: language.say("legendAbsent") },
      ...(key ? colourItems(key) : []),
    ];
    const notes = [
      rows.length < available && language.say("storyCut", { count: rows.length, total: available }),
      language.say("storyStep", {
        length: language.duration((period[1] - period[0]) / steps.length, settings.tau.unit),
      }),
      dataset.hasDates &&
        language.say("storyZone", { zone: language.zone.label(period[0], language.locale) }),
    ];
    const explain = (line: number, step: number): Spot => {
      const { time } = steps[step];
      const holds = ({ members, start, end }: Group) =>
        start <= time && time <= end && members.includes(rows[line]);
      const [largest] = results.filter(holds).sort((a, b) => b.members.length - a.members.length);
      const who = `${data.labels[line]} · ${language.time(time, dataset.hasDates)}`;
      if (!largest) return { lines: [who], state: { selection: [rows[line]] } };
      const { members, start, end } = largest;
      const others = members.filter((row) => row !== rows[line]);
      const names = others.slice(0, MOST_NAMED).map((row) => dataset.name(row, language));
      if (others.length > names.length)
        names.push(language.say("andMore", { count: others.length - names.length }));
      return {
        lines: [
          who,
          language.say("withOne", { one: names.join(", ") }),
          language.period([start, end], dataset.hasDates),
        ],
        state: { selection: members, meeting: start },
      };
    };
    return {
      chart: layOutStoryline(data, room),
      legend,
      note: notes.filter(Boolean).join(" "),
      explain,
    };
  }
}

/** Nothing if there is nothing to chart. */
export function exportChart(source: ChartSource, theme: Theme, format: "png" | "svg") {
  const depiction = new Charts().depict(source, undefined);
  if (!depiction) return undefined;
  const { chart, legend, note } = depiction;
  const smallPrint = [note, source.state.dataset.wording.credit].filter(Boolean).join(" ");
  return chartFile(
    chart,
    {
      ...captionOf(source),
      legend,
      scale: undefined,
      smallPrint,
      ...(!source.state.settings.selection && { names: "" }),
    },
    theme,
    format,
  );
}
