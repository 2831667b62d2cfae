/** Colours points by a column, or by how many patterns they are in. */
import { PerdureError } from "../../api/error.ts";
import { readTable, type TableSource } from "../../api/worker.ts";
import type { Tints } from "../../render/render-state.ts";
import { CLASSES } from "../../render/theme.ts";
import { LatestTask } from "./latest-task.ts";
import { isPartial } from "../drivers/driver.ts";
import type { Session } from "./session.ts";
import { showCount, showNumber } from "../text/units.ts";

export const BY_PATTERNS = "#patterns";

export interface ColourKey extends Tints {
  title: string;
  /** For each class; a ramp has only its two ends. */
  labels: string[];
}

/** Evenly on a log scale, since a few points are in far more patterns than the rest. */
function byCount(counts: ArrayLike<number>): ColourKey {
  const classes = new Uint8Array(counts.length);
  let most = 1;
  for (let row = 0; row < counts.length; row++) most = Math.max(most, counts[row]);
  const scale = CLASSES.ramp / Math.log(most + 1);
  for (let row = 0; row < counts.length; row++) {
    if (counts[row] > 0) classes[row] = 1 + Math.floor(scale * Math.log(counts[row]));
  }
  return {
    kind: "ramp",
    classes,
    title: "Patterns for each point",
    labels: ["1", showCount(most)],
  };
}

/** Numbers go by their quantiles, and anything else by its commonest values. */
function byColumn(title: string, texts: string[]): ColourKey {
  const tallies = new Map<string, number>();
  for (const text of texts) if (text !== "") tallies.set(text, (tallies.get(text) ?? 0) + 1);
  const numbers = Float64Array.from(texts, (text) => Number(text || Number.NaN));
  const sorted = numbers.filter(Number.isFinite).sort();
  if (tallies.size > CLASSES.categories && 2 * sorted.length > texts.filter(Boolean).length) {
    const bounds = Array.from(
      { length: CLASSES.ramp },
      (_, at) => sorted[Math.floor((at * sorted.length) / CLASSES.ramp)],
    );
    const classes = Uint8Array.from(
      numbers,
      (value) => 1 + bounds.findLastIndex((bound) => bound <= value),
    );
    return {
      kind: "ramp",
      classes,
      title,
      labels: [sorted[0], sorted[sorted.length - 1]].map((end) =>
        showNumber(end).replaceAll(",", ""),
      ),
    };
  }
  const labels = [...tallies]
    .sort((a, b) => b[1] - a[1])
    .slice(0, CLASSES.categories)
    .map(([text]) => text);
  return {
    kind: "categories",
    classes: Uint8Array.from(texts, (text) => 1 + labels.indexOf(text)),
    title,
    labels,
  };
}

export class Colouring {
  by: string | undefined;
  key: ColourKey | undefined;
  readonly task = new LatestTask<ColourKey>(() => this.refresh());
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  /** The columns to choose from. */
  get columns(): string[] {
    const { data, content } = this.#session.dataset.loaded;
    return [...new Set([...Object.keys(data.kept ?? {}), ...(content ? (data.header ?? []) : [])])];
  }

  check(by: string): void {
    const { kept = {} } = this.#session.dataset.data;
    const isRead = (name: string) =>
      !Object.hasOwn(kept, name) && name.toLowerCase() === by.toLowerCase();
    if (by === BY_PATTERNS || Object.hasOwn(kept, by) || this.columns.some(isRead)) return;
    throw new PerdureError("bad_argument", `there is no column “${by}” to colour by`);
  }

  choose(by: string | undefined): void {
    this.by = by;
    const column = by === BY_PATTERNS ? undefined : by;
    this.task.want(column ?? null, async (signal) => {
      try {
        return column === undefined
          ? undefined
          : byColumn(column, await this.#read(column, signal));
      } catch (error) {
        if (!signal.aborted) this.#session.host.failed(error);
        throw error;
      }
    });
    this.refresh();
  }

  async #read(column: string, signal: AbortSignal): Promise<string[]> {
    const { data, content, columns } = this.#session.dataset.loaded;
    if (data.kept && Object.hasOwn(data.kept, column)) return data.kept[column];
    return (await readTable(content as TableSource, { ...columns, keep: [column], signal })).kept[
      column
    ];
  }

  /** Past the drawing budget, the counts show what the drawn patterns leave out. */
  refresh(): void {
    const { picture, survey, scene, host } = this.#session;
    const wantsCounts = this.by === BY_PATTERNS || (!this.by && picture && isPartial(picture));
    const counts = wantsCounts ? survey.value?.pointCounts : undefined;
    this.key = counts
      ? { ...byCount(counts), isShading: !this.by }
      : this.by && !wantsCounts
        ? this.task.value
        : undefined;
    scene.setTints(this.key);
    host.render();
  }
}
