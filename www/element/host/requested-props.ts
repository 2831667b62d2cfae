/**
 * The properties as the host gave them: what is yet to apply, and what outlasts the data. They are
 * requests. What is in force is the session's settings, and nothing on screen is drawn from here.
 */

import { CLEARED, type ViewState } from "../session/view-state.ts";
import {
  DISPLAY_NAMES,
  type DisplayProperties,
  type Name,
  type ViewProperties,
} from "./attributes.ts";

export const SOURCES: Name[] = ["src", "data", "columns"];
/** The settings that mean the same in any data, so that a user's choice of them outlasts it. */
const LASTING: Name[] = ["pattern", "eps", "edges", "timeZone"];
/** Those of which a user's choice outlasts the data if the next is in the same units. */
const MEASURED = ["radius", "tau", "bridge"] as const;
/** The settings that mean something else under another metric. */
const METRIC_BOUND: Name[] = ["metric", "radius", "tau"];

const displayPart = (given: ViewProperties): DisplayProperties =>
  Object.fromEntries(DISPLAY_NAMES.map((name) => [name, given[name]]));

export class RequestedProps {
  /** Whether tau was set as a property, and not only as the first value for some data. */
  holdsTau = false;
  /** The properties that were set since the last update. */
  pending: ViewProperties = {};
  /** The properties that any new data would be shown with. */
  standing: ViewProperties = {};
  /** The amounts that a user has chosen, where the host gave none. */
  readonly chosen = new Set<keyof ViewState>();
  /** `standing`, as it was when a request last succeeded. */
  #accepted: ViewProperties | undefined;

  /** Both the standing and the pending. Of `src` and `data`, the one set later replaces the other. */
  get all(): ViewProperties {
    const { src, data } = this.pending;
    const replaced = data ? { src: undefined } : src ? { data: undefined } : {};
    return { ...this.standing, ...this.pending, ...replaced };
  }

  get hasNewSource(): boolean {
    return SOURCES.some((name) => name in this.pending);
  }

  /** Moves the pending properties to `standing`, and returns them. */
  take(): ViewProperties {
    const { pending } = this;
    if ("tau" in pending) this.holdsTau = pending.tau !== undefined;
    for (const name of MEASURED) if (name in pending) this.chosen.delete(name);
    this.standing = this.all;
    this.pending = {};
    return pending;
  }

  /** Starts afresh for other data. The display and the filter stay. */
  replace(requested: ViewProperties): void {
    const { filter } = this.all;
    const waiting = Object.entries(this.pending);
    this.standing = { ...displayPart(this.standing), filter, ...requested };
    this.pending = Object.fromEntries(
      waiting.filter(([name]) => DISPLAY_NAMES.includes(name as never)),
    );
    this.holdsTau = false;
    this.chosen.clear();
  }

  /** Takes note of where the rows on screen now come from. */
  renew(source: Pick<ViewProperties, "src" | "data">): void {
    Object.assign(this.standing, source);
    Object.assign(this.#accepted ?? {}, source);
  }

  /**
   * Follows a change that was not set as a property. A selection, a window and the like mean
   * nothing in other data. A radius or a tau stands where the host gave one, and is otherwise `chosen`.
   */
  follow(state: ViewState, isOtherMetric: boolean): void {
    const { standing } = this;
    if (isOtherMetric) for (const name of METRIC_BOUND) standing[name] = undefined;
    for (const name of MEASURED) {
      if (state[name] !== undefined) this.chosen.add(name);
      else if (isOtherMetric) this.chosen.delete(name);
    }
    for (const [name, value] of Object.entries(state) as [keyof ViewState, never][]) {
      if (name in CLEARED) standing[name] = undefined;
      else if (LASTING.includes(name) || standing[name] !== undefined) standing[name] = value;
    }
  }

  /** Puts one property back to what it was when it last worked. */
  forget(name: Name): void {
    this.standing[name] = this.#accepted?.[name] as never;
  }

  /** What was refused is forgotten, unless nothing has worked yet and it may still be mended. */
  conclude(isAccepted: boolean): void {
    if (isAccepted) this.#accepted = { ...this.standing };
    else if (this.#accepted) this.standing = { ...this.#accepted, ...displayPart(this.standing) };
  }
}
