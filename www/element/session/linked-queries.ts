/**
 * What the views that are linked to the picture need of the engine. Each question is derived from
 * the state, and is asked again only when it changes. The costly ones wait for rest, so that a
 * step of a drag costs only its delta.
 */
import { patternInfo } from "../../api/patterns.ts";
import type { Survey } from "../../api/types.ts";
import { readColumn } from "../data/columns.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Evidence, FullQuery, Queries } from "../data/queries.ts";
import type { Picture } from "../drivers/driver.ts";
import { type ColourKey, keyByColumn } from "./colouring.ts";
import { LatestTask } from "./latest-task.ts";
import { countSpectrum, type Spectrum } from "./spectrum.ts";
import type { SessionState } from "./state.ts";
import { BY_PATTERNS } from "./view-state.ts";

/** The number of times at which a survey counts what is alive. */
const SAMPLES = 200;
/** Past this many results a survey would take minutes. */
const MOST_SURVEYED = { inBulk: 2e10, oneByOne: 5e8 };

/** A survey, with the number of results in the picture that it was made for. */
export type Surveyed = Survey & { total: bigint };

export interface LinkedListener {
  answered(): void;
  failed(error: unknown): void;
}

/** The middles of equal stretches of the period. */
function sampleTimes({ period: [first, last] }: Dataset): number[] {
  return Array.from(
    { length: SAMPLES },
    (_, at) => first + ((at + 0.5) / SAMPLES) * (last - first),
  );
}

export class LinkedQueries {
  readonly #listener: LinkedListener;
  readonly #answered = () => this.#listener.answered();
  readonly survey = new LatestTask<Surveyed>(this.#answered);
  /** The same without the window, if there is one. */
  readonly wholeSurvey = new LatestTask<Surveyed>(this.#answered);
  readonly spectrum = new LatestTask<Spectrum>(this.#answered);
  readonly cells = new LatestTask<Float32Array>(this.#answered);
  readonly evidence = new LatestTask<Evidence>(this.#answered);
  readonly columnKey = new LatestTask<ColourKey>(this.#answered);
  readonly #costly = [this.survey, this.wholeSurvey, this.spectrum, this.cells];
  readonly #all = [...this.#costly, this.evidence, this.columnKey];

  constructor(listener: LinkedListener) {
    this.#listener = listener;
  }

  get isBusy(): boolean {
    return this.#all.some((task) => task.isBusy);
  }

  update(state: SessionState): void {
    const { dataset, picture, phase } = state;
    if (phase === "following") for (const task of this.#costly) task.cancel();
    this.#wantColumn(state);
    if (!dataset.queries || !picture) return;
    this.#wantEvidence(dataset.queries, picture.query, state.settings.selection);
    if (phase !== "resting") return;
    this.#wantSurveys(dataset.queries, picture, dataset);
    this.#wantSpectrum(dataset.queries, { ...picture.query, tau: state.settings.mostTau });
    this.#wantCells(dataset.queries, picture.query, state.settings.cells);
  }

  close(): void {
    for (const task of this.#all) task.cancel();
  }

  #wantColumn({ dataset, settings: { colorBy } }: SessionState): void {
    const column = colorBy === BY_PATTERNS ? undefined : colorBy;
    this.columnKey.want(column ?? null, async (signal) => {
      if (!column) return undefined;
      try {
        return keyByColumn(column, await readColumn(dataset.loaded, column, signal));
      } catch (error) {
        if (!signal.aborted) this.#listener.failed(error);
        throw error;
      }
    });
  }

  #wantEvidence(queries: Queries, query: FullQuery, selection: readonly number[] = []): void {
    const isGroup = selection.length > 1;
    // Distances do not depend on the query, and witnesses do not depend on its tau.
    const scoredBy = patternInfo(query.pattern).isScored && { ...query, tau: 0 };
    this.evidence.want(isGroup && { selection, scoredBy }, () =>
      isGroup ? queries.explain(query, selection) : undefined,
    );
  }

  #wantSurveys(queries: Queries, { query, total }: Picture, dataset: Dataset): void {
    const { isSurveyedInBulk } = patternInfo(query.pattern).kind;
    const most = isSurveyedInBulk ? MOST_SURVEYED.inBulk : MOST_SURVEYED.oneByOne;
    const survey = async (asked: FullQuery, signal: AbortSignal) => {
      if (total === undefined || total > most) return undefined;
      return { ...(await queries.survey(asked, sampleTimes(dataset), { signal })), total };
    };
    const whole = query.window && { ...query, window: undefined };
    this.survey.want({ query, isCounted: total !== undefined }, (signal) => survey(query, signal));
    this.wholeSurvey.want(whole ?? null, (signal) => whole && survey(whole, signal));
  }

  #wantSpectrum(queries: Queries, query: FullQuery): void {
    this.spectrum.want(query, (signal, publish) =>
      countSpectrum(queries, { query, before: this.spectrum.value ?? [], signal, publish }),
    );
  }

  #wantCells(queries: Queries, query: FullQuery, isOn: boolean): void {
    const { radius, eps } = query;
    this.cells.want(isOn && { radius, eps }, (signal) =>
      isOn && eps > 0 ? queries.cells(query, { signal }) : undefined,
    );
  }
}
