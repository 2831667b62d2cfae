/** Keeps the address in step with the view, so that it can be shared and back and forward work. */
import { type Link, writeLink } from "./link.ts";

/** Milliseconds without a change, after which a drag counts as one step. */
const REST = 350;

export class AddressHistory {
  readonly #current: () => Link | undefined;
  /** The view that the address opens. An address may leave settings to their defaults. */
  #written: Link | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isHeld = false;

  /** `current` gives nothing while the view is between data sets. */
  constructor(current: () => Link | undefined) {
    this.#current = current;
  }

  /** Records the present view as the one that the address opens, and leaves the address alone. */
  accept(): void {
    clearTimeout(this.#timer);
    this.#written = this.#current();
  }

  changed(): void {
    clearTimeout(this.#timer);
    if (!this.#isHeld) this.#timer = setTimeout(() => this.write(false), REST);
  }

  /** All that happens while a slider is held is one step, however long the hand pauses. */
  hold(isHeld: boolean): void {
    if (isHeld === this.#isHeld) return;
    if (isHeld) this.write(false);
    this.#isHeld = isHeld;
    this.changed();
  }

  write(isForced: boolean): void {
    const link = this.#current();
    const before = this.#written;
    if (!link || (!isForced && before && writeLink(before) === writeLink(link))) return;
    // A move of the camera or the playhead alone adds no entry to the history.
    const essence = ({ origin, state }: Link) =>
      writeLink({ origin, state: { ...state, camera: null, time: null } });
    const isStep = before && essence(before) !== essence(link);
    history[isStep ? "pushState" : "replaceState"](null, "", location.pathname + writeLink(link));
    this.#written = link;
  }
}
