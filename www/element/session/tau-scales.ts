/** A sum and a lifespan are on different scales, so each has a tau of its own. */
import { type Pattern, patternInfo } from "../../api/patterns.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Quantity } from "../text/units.ts";
import { withDeadline } from "./latest-task.ts";
import { readableTau } from "./opening.ts";
import { queryOf, type Settings } from "./settings.ts";

/** Milliseconds for which a tau is sought, before the present one is left to stand. */
const SEARCH_TIME = 8000;

export const changesScale = (from: Pattern, to: Pattern): boolean =>
  patternInfo(from).isCumulative !== patternInfo(to).isCumulative;

export class TauScales {
  /** The tau that was in force when the other scale was left. */
  #other: Quantity | undefined;
  #search: AbortController | undefined;

  get isSearching(): boolean {
    return this.#search !== undefined;
  }

  /** Returns the tau that the other scale last had, and remembers `tau` for the way back. */
  swap(tau: Quantity): Quantity | undefined {
    const other = this.#other;
    this.#other = this.isSearching ? undefined : tau;
    return other;
  }

  /** Tells `found` of a readable tau or of none, unless it is cancelled. */
  search(
    settings: Settings,
    dataset: ShownDataset,
    found: (tau: Quantity | undefined) => void,
  ): void {
    this.cancel();
    const search = new AbortController();
    this.#search = search;
    void withDeadline(search.signal, SEARCH_TIME, (signal) =>
      readableTau(dataset, queryOf(settings, dataset), { signal }),
    )
      .catch(() => undefined)
      .then((tau) => {
        if (search.signal.aborted) return;
        this.#search = undefined;
        found(tau);
      });
  }

  cancel(): void {
    this.#search?.abort();
    this.#search = undefined;
  }
}
