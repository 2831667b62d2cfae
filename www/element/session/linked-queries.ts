/**
 * What the views that are linked to the picture need of the engine. Each question is derived from
 * the state, and is asked again only when it changes. The costly ones wait for rest, so that a
 * step of a drag costs only its delta.
 */
import { PerdureError } from "../../api/error.ts";
import { MOST_MEMBERS, patternInfo } from "../../api/patterns.ts";
import type { Totals } from "../../api/totals.ts";
import type { Survey } from "../../api/types.ts";
import type { AttributeSummary } from "../data/attributes.ts";
import type { Evidence, FullQuery, Queries } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Picture } from "../drivers/driver.ts";
import { LatestTask, withDeadline } from "./latest-task.ts";
import { Rationed } from "./rationed.ts";
import { leastTau, queryOf } from "./settings.ts";
import { countSpectrum, type Spectrum } from "./spectrum.ts";
import type { SessionState } from "./state.ts";
import type { Succession } from "./succession.ts";
import { BY_PATTERNS } from "./view-state.ts";

/** The timeline has this many stretches. */
const STRETCHES = 200;
/** Meetings may be far briefer than a stretch, so each is looked at this many times. */
const LOOKS_FOR_MEETINGS = 100;
/** Past this many results a survey would take minutes. */
const MOST_SURVEYED = { inBulk: 2e10, oneByOne: 5e8 };
/** Milliseconds for which the reason for an empty answer is sought. */
const SEARCH_TIME = 4000;
/** Less of a gain would not show on a bar. */
const LEAST_PROGRESS = 0.01;

type Columns = Record<string, string[]>;

export interface LinkedListener {
  answered(): void;
  failed(error: unknown): void;
}

/** What is alive is counted at even times, and each stretch of the period gets its highest count. */
async function survey(
  dataset: ShownDataset,
  queries: Queries,
  query: FullQuery,
  signal: AbortSignal,
): Promise<Survey> {
  const [first, last] = dataset.period;
  const looks = dataset.capabilities.hasMeetings ? LOOKS_FOR_MEETINGS : 1;
  const length = STRETCHES * looks;
  const times = Array.from({ length }, (_, at) => first + ((at + 0.5) / length) * (last - first));
  const { pointCounts, alive } = await queries.survey(query, times, { signal });
  const peakOf = (stretch: number) =>
    Math.max(...alive.subarray(stretch * looks, (stretch + 1) * looks));
  return { pointCounts, alive: new Float64Array(STRETCHES).map((_, stretch) => peakOf(stretch)) };
}

export class LinkedQueries {
  readonly #listener: LinkedListener;
  readonly #answered = () => this.#listener.answered();
  readonly survey = new LatestTask<Survey>(this.#answered);
  /** The survey of the whole period, while a window is set. */
  readonly wholeSurvey = new LatestTask<Survey>(this.#answered);
  readonly #rations = { own: new Rationed(), whole: new Rationed() };
  readonly spectrum = new LatestTask<Spectrum>(this.#answered);
  readonly cells = new LatestTask<Float64Array>(this.#answered);
  /** For an empty answer, the greatest durability at any tau; null if there is no result at all. */
  readonly best = new LatestTask<number | null>(this.#answered);
  /** For an empty answer, whether something reaches tau in total. */
  readonly reachesInTotal = new LatestTask<boolean>(this.#answered);
  /** The totals of the picture, tested against chance, and how far that has come. */
  readonly chance = new LatestTask<Totals>(this.#answered);
  chanceProgress: number | undefined;
  /** What the matrix can have on its axes. */
  readonly attributes = new LatestTask<AttributeSummary[]>(this.#answered);
  readonly evidence = new LatestTask<Evidence>(this.#answered);
  readonly epsWouldHelp = new LatestTask<boolean>(this.#answered);
  readonly colourColumn = new LatestTask<Columns>(this.#answered);
  readonly tooltipColumns = new LatestTask<Columns>(this.#answered);
  readonly #costly = [
    this.survey,
    this.wholeSurvey,
    this.spectrum,
    this.cells,
    this.best,
    this.reachesInTotal,
  ];
  readonly #all = [
    ...this.#costly,
    this.chance,
    this.attributes,
    this.evidence,
    this.epsWouldHelp,
    this.colourColumn,
    this.tooltipColumns,
  ];

  constructor(listener: LinkedListener) {
    this.#listener = listener;
  }

  get isBusy(): boolean {
    return this.#all.some((task) => task.isBusy);
  }

  update(state: SessionState): void {
    const { dataset, settings, presentation, picture, phase, progress } = state;
    const { queries } = dataset;
    const { colorBy = BY_PATTERNS } = settings;
    if (phase === "following") for (const task of this.#costly) task.cancel();
    this.#wantColumns(this.colourColumn, dataset, colorBy === BY_PATTERNS ? [] : [colorBy]);
    this.#wantColumns(this.tooltipColumns, dataset, presentation.tooltipColumns);
    if (!queries) return;
    const asked = queryOf(settings, dataset);
    this.epsWouldHelp.want(asked, () => queries.epsWouldHelp(asked), progress === undefined);
    if (!picture) return;
    const mustWait = phase !== "resting";
    this.#wantEvidence(queries, picture.query, settings.selection);
    this.#wantBest(queries, picture, dataset, mustWait);
    this.#wantTotals(queries, picture, state, mustWait);
    this.#wantAttributes(state);
    this.#wantSurveys(queries, picture, dataset, mustWait);
    this.#wantSpectrum(queries, { ...picture.query, tau: settings.mostTau }, mustWait);
    this.#wantCells(queries, picture.query, settings.cells, mustWait);
  }

  /** Has every question asked again, of newer rows. */
  renew(succession: Succession): void {
    const asItIs = <Answer>(answer: Answer) => answer;
    const survey = ({ alive, pointCounts }: Survey): Survey => ({
      alive,
      pointCounts: Float64Array.from(succession.column(pointCounts, 0)),
    });
    const columns = (all: Columns): Columns =>
      Object.fromEntries(
        Object.entries(all).map(([name, texts]) => [name, succession.column(texts, "")]),
      );
    const evidence = ({ rows, distances, witnesses }: Evidence): Evidence | undefined => {
      const newRows = succession.rows(rows);
      const isRenumbered = witnesses?.members.some((row) => succession.row(row) !== row);
      return newRows && !isRenumbered ? { rows: newRows, distances, witnesses } : undefined;
    };
    const carriers = new Map<unknown, (answer: never) => unknown>([
      [this.survey, survey],
      [this.wholeSurvey, survey],
      [this.spectrum, asItIs],
      [this.best, asItIs],
      [this.reachesInTotal, asItIs],
      [this.attributes, asItIs],
      [this.evidence, evidence],
      [this.colourColumn, columns],
      [this.tooltipColumns, columns],
    ]);
    for (const task of this.#all) task.renew(carriers.get(task) as never);
  }

  close(): void {
    for (const task of this.#all) task.cancel();
  }

  #wantColumns(task: LatestTask<Columns>, dataset: ShownDataset, names: readonly string[]): void {
    task.want(names, async (signal) => {
      if (dataset.isEmpty || dataset.capabilities.isLive) return undefined;
      return this.#reporting(signal, dataset.columns(names.filter(Boolean), signal));
    });
  }

  #wantEvidence(queries: Queries, query: FullQuery, selection: readonly number[] = []): void {
    // A group may have thousands of members, and only its lifespans are shown.
    const isGroup = selection.length > 1 && selection.length <= MOST_MEMBERS;
    // Distances do not depend on the query, and witnesses do not depend on its tau.
    const scoredBy = patternInfo(query.pattern).isScored && { ...query, tau: 0 };
    this.evidence.want(isGroup && { selection, scoredBy }, () =>
      isGroup ? queries.explain(query, selection) : undefined,
    );
  }

  #wantBest(
    queries: Queries,
    { query, total }: Picture,
    dataset: ShownDataset,
    mustWait: boolean,
  ): void {
    const anyTau = total === 0n && { ...query, tau: leastTau(query.pattern, dataset) };
    const search = async (signal: AbortSignal) =>
      anyTau ? ((await queries.top(anyTau, 1, { signal })).durabilities[0] ?? null) : undefined;
    this.best.want(anyTau, (signal) => withDeadline(signal, SEARCH_TIME, search), mustWait);
  }

  #wantTotals(queries: Queries, picture: Picture, state: SessionState, mustWait: boolean): void {
    const { query, total, summed } = picture;
    const { shuffles } = state.settings;
    const canAdd = queries.totals && !summed && !patternInfo(query.pattern).isScored;
    const inTotal = canAdd && total === 0n && ({ ...query, total: "all" } as const);
    const search = async (signal: AbortSignal) =>
      inTotal ? (await queries.count(inTotal, { signal })) > 0n : false;
    this.reachesInTotal.want(
      inTotal,
      (signal) => withDeadline(signal, SEARCH_TIME, search),
      mustWait,
    );

    const isTested = summed && shuffles > 0 && state.dataset.capabilities.hasPresence;
    const test = async (signal: AbortSignal) => {
      if (!isTested) return undefined;
      const onProgress = (share: number) => {
        if (signal.aborted || share - (this.chanceProgress ?? -1) < LEAST_PROGRESS) return;
        this.chanceProgress = share;
        this.#answered();
      };
      this.chanceProgress = 0;
      return this.#reporting(signal, queries.totals?.test(query, shuffles, { signal, onProgress }));
    };
    this.chance.want(
      isTested && { ...query, tau: 0, shuffles },
      test,
      mustWait && Boolean(isTested),
    );
    if (!isTested || !this.chance.isBusy) this.chanceProgress = undefined;
  }

  #wantAttributes({ dataset, settings: { chart, by } }: SessionState): void {
    const read = async (signal: AbortSignal) => {
      const { summariseAttributes } = await import("../data/attributes.ts");
      const all = await summariseAttributes(dataset.loaded, signal);
      if (
        by &&
        !all.some(({ name, ofMembers }) => ofMembers && name.toLowerCase() === by.toLowerCase())
      )
        this.#listener.failed(
          new PerdureError("bad_argument", `the entities have no attribute “${by}”`),
        );
      return all;
    };
    const isWanted = chart === "matrix";
    this.attributes.want(isWanted && { by }, (signal) =>
      isWanted ? this.#reporting(signal, read(signal)) : undefined,
    );
  }

  /** What a user has asked for is no mere aid, so its failure is told. */
  async #reporting<T>(signal: AbortSignal, work: Promise<T> | undefined): Promise<T | undefined> {
    try {
      return await work;
    } catch (error) {
      if (!signal.aborted) this.#listener.failed(error);
      throw error;
    }
  }

  #wantSurveys(queries: Queries, picture: Picture, dataset: ShownDataset, mustWait: boolean): void {
    const { query, total } = picture;
    const { isSurveyedInBulk } = patternInfo(query.pattern).kind;
    const most = isSurveyedInBulk ? MOST_SURVEYED.inBulk : MOST_SURVEYED.oneByOne;
    const isFeasible = total !== undefined && total <= most;
    const want = (task: LatestTask<Survey>, rationed: Rationed, asked: FullQuery | undefined) =>
      task.want(
        { asked, isFeasible },
        (signal) =>
          asked && isFeasible
            ? rationed.run(asked, signal, () => survey(dataset, queries, asked, signal))
            : undefined,
        mustWait,
      );
    want(this.survey, this.#rations.own, query);
    want(this.wholeSurvey, this.#rations.whole, query.window && { ...query, window: undefined });
  }

  #wantSpectrum(queries: Queries, query: FullQuery, mustWait: boolean): void {
    this.spectrum.want(
      query,
      (signal, publish) => countSpectrum(queries, { query, signal, publish }),
      mustWait,
    );
  }

  #wantCells(queries: Queries, query: FullQuery, isOn: boolean, mustWait: boolean): void {
    const { radius, eps } = query;
    this.cells.want(
      isOn && { radius, eps },
      (signal) => (isOn && eps > 0 ? queries.cells?.(query, { signal }) : undefined),
      mustWait,
    );
  }
}
