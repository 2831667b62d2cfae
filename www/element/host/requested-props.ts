/**
 * The properties as the host gave them: what is yet to apply, and what outlasts the data. They are
 * requests. What is in force is the session's settings, and nothing on screen is drawn from here.
 */

import { CLEARED, type ViewState } from "../session/view-state.ts";
import type { ViewProperties } from "./attributes.ts";

export type Name = keyof ViewProperties;
export const SOURCES: Name[] = ["src", "data", "columns"];
/** What means something else under another metric. */
const METRIC_BOUND: Name[] = ["metric", "radius", "tau"];

export class RequestedProps {
  /** Set since the last update. */
  pending: ViewProperties = {};
  /** What other data would be shown with. */
  standing: ViewProperties = {};
  /** The same, as it was when it last worked. */
  #accepted: ViewProperties | undefined;

  /** All of them. Of `src` and `data`, the one set later replaces the other. */
  get all(): ViewProperties {
    const { src, data } = this.pending;
    const replaced = data ? { src: undefined } : src ? { data: undefined } : {};
    return { ...this.standing, ...this.pending, ...replaced };
  }

  get hasNewSource(): boolean {
    return SOURCES.some((name) => name in this.pending);
  }

  /** Makes what is pending stand, and returns it. */
  take(): ViewProperties {
    const { pending } = this;
    this.standing = this.all;
    this.pending = {};
    return pending;
  }

  /** Starts afresh for other data. The panels and the budget have nothing to do with data. */
  replace(requested: ViewProperties): void {
    const { panels, budget } = this.all;
    this.standing = { panels, budget, ...requested };
    this.pending = {};
  }

  /**
   * Follows a change that was not set as a property. A selection, a window and the like mean
   * nothing in other data. A radius or a tau does only where the host gave one, under its metric.
   */
  follow(state: ViewState, isOtherMetric: boolean): void {
    const { standing } = this;
    if (isOtherMetric) for (const name of METRIC_BOUND) standing[name] = undefined;
    for (const [name, value] of Object.entries(state) as [keyof ViewState, never][]) {
      if (name in CLEARED) standing[name] = undefined;
      else if (name === "pattern" || name === "eps" || standing[name] !== undefined)
        standing[name] = value;
    }
  }

  /** What was refused is forgotten, unless nothing has worked yet and it may still be mended. */
  settle(isAccepted: boolean): void {
    const { panels, budget } = this.standing;
    if (isAccepted) this.#accepted = { ...this.standing };
    else if (this.#accepted) this.standing = { ...this.#accepted, panels, budget };
  }
}
