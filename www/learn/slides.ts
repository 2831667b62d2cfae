/** `?only=STEP` shows one step as a slide. Turning loads no page, so a full screen stays full. */
import { html, nothing, render } from "lit-html";
import { titleOf } from "./navigation.ts";

/** A presenter's clicker sends the page keys. */
const PAGE_KEYS: Record<string, number> = { PageUp: -1, PageDown: 1 };
const ARROW_KEYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

const hasModifier = ({ altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent | MouseEvent) =>
  altKey || ctrlKey || metaKey || shiftKey;

function toggleFullScreen(): void {
  void (document.fullscreenElement
    ? document.exitFullscreen()
    : document.documentElement.requestFullscreen());
}

export class Slides {
  readonly #steps: HTMLElement[];
  readonly #onShow: (slide: HTMLElement | undefined) => void;
  /** The place of the step that is shown, or -1 for the whole lesson. */
  #at: number | undefined;

  constructor(steps: HTMLElement[], onShow: (slide: HTMLElement | undefined) => void) {
    this.#steps = steps;
    this.#onShow = onShow;
    addEventListener("popstate", () => this.follow());
    addEventListener("keydown", (event) => this.#press(event));
  }

  /** Shows what the address names. */
  follow(): void {
    const only = new URLSearchParams(location.search).get("only");
    const at = this.#steps.findIndex(({ id }) => id === only);
    if (at === this.#at) return;
    this.#at = at;
    const slide: HTMLElement | undefined = this.#steps[at];
    document.documentElement.classList.toggle("projected", slide !== undefined);
    for (const step of this.#steps) step.classList.toggle("only", step === slide);
    render(slide ? this.#links(slide) : nothing, document.getElementById("slides") as HTMLElement);
    this.#onShow(slide);
  }

  #neighbour(by: number): HTMLElement | undefined {
    return this.#steps[(this.#at ?? 0) + by];
  }

  #turn(by: number, event: KeyboardEvent | MouseEvent): void {
    if (hasModifier(event)) return;
    event.preventDefault();
    const to = this.#neighbour(by);
    if (!to) return;
    history.pushState(null, "", `?only=${to.id}`);
    this.follow();
  }

  #press(event: KeyboardEvent): void {
    const takesArrows = (event.target as Element).closest("input, .handle");
    const by = PAGE_KEYS[event.key] ?? (takesArrows ? undefined : ARROW_KEYS[event.key]);
    if (by && this.#at !== -1) this.#turn(by, event);
  }

  /** The neighbours go by their titles, which leaves "Next" to the stepper. */
  #links(slide: HTMLElement): unknown {
    const link = (by: number, rel: string) => {
      const to = this.#neighbour(by);
      return (
        to &&
        html`<a rel=${rel} href="?only=${to.id}" @click=${(event: MouseEvent) => this.#turn(by, event)}>${titleOf(to)}</a>`
      );
    };
    return html`${link(-1, "prev")}
      <span><a href="./#${slide.id}">Whole lesson</a>
        ${document.fullscreenEnabled ? html`<button type="button" @click=${toggleFullScreen}>Full screen</button>` : nothing}</span>
      ${link(1, "next")}`;
  }
}
