/** Finds points by a part of their names. */
import type { ShownDataset } from "./shown-dataset.ts";

/** A search stops at this many points, so that one letter among a million names is quick. */
const MOST_FOUND = 5000;

/** Without case or accents. */
const fold = (text: string) => text.normalize("NFD").replaceAll(/\p{M}/gu, "").toLowerCase();

export class NameSearch {
  readonly dataset: ShownDataset;
  #folded: string[] | undefined;

  constructor(dataset: ShownDataset) {
    this.dataset = dataset;
  }

  /** First the points with just that name, and then the others by `merit`. */
  find(text: string, merit: (row: number) => number): number[] {
    const { dataset } = this;
    const wanted = fold(text.trim());
    if (!wanted) return [];
    if (dataset.capabilities.isLive) this.#folded = undefined;
    this.#folded ??= Array.from({ length: dataset.length }, (_, row) =>
      fold(dataset.plainName(row)),
    );
    const names = this.#folded;
    const found: number[] = [];
    for (let row = 0; row < names.length && found.length < MOST_FOUND; row++) {
      if (names[row].includes(wanted) && dataset.isPoint(row)) found.push(row);
    }
    const rank = (row: number) => (names[row] === wanted ? Infinity : merit(row));
    return found.sort((a, b) => rank(b) - rank(a) || 0);
  }
}
