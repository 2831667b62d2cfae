/** What the user's hand is on, so that a drag is prepared for and is added up as one change. */
import type { Slider } from "../data/queries.ts";
import type { Picture } from "../drivers/driver.ts";

type Change = Picture["change"];

export class Gesture {
  /** The slider that is likely to move next. */
  slider: Slider = "tau";
  #isHeld = false;
  #sum: Change | undefined;

  get isHeld(): boolean {
    return this.#isHeld;
  }

  press(): void {
    this.#isHeld = true;
    this.#sum = undefined;
  }

  release(): void {
    this.#isHeld = false;
  }

  /**
   * With no slider in focus, tau is the likeliest. This ends no drag, since one slider loses the
   * focus just after another is pressed.
   */
  leave(): void {
    this.slider = "tau";
  }

  /** Takes note that the picture is asked to change. */
  noteRequest(): void {
    if (!this.#isHeld) this.#sum = undefined;
  }

  /** Returns what has changed since the pointer went down, or else since the last request. */
  add(change: Change): Change {
    const { added = 0, removed = 0, milliseconds = 0 } = this.#sum ?? {};
    this.#sum = {
      added: added + change.added,
      removed: removed + change.removed,
      milliseconds: milliseconds + change.milliseconds,
    };
    return this.#sum;
  }
}
