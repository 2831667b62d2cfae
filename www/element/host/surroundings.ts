/** What the element takes from the page around it: its size, and whether it is light or dark. */

/** In rem. An element that is given less height or width than this is laid out as a card. */
const ROOMY = { width: 46, height: 30 };
const DARKNESS: Record<string, string> = { light: "0%", dark: "100%" };

export class Surroundings {
  /** The style that makes the element light or dark, where the host has chosen one of those. */
  readonly sheet = new CSSStyleSheet();
  /** An empty box as high as the element, or of no height if the element grows to fit its contents. */
  readonly ruler = Object.assign(document.createElement("div"), { className: "ruler" });
  isMeasured = false;
  isSmall = false;
  isNarrow = false;
  readonly #element: HTMLElement;
  #darkness: string | undefined;
  #watching: AbortController | undefined;

  constructor(element: HTMLElement) {
    this.#element = element;
  }

  readScheme(): void {
    const chosen = getComputedStyle(this.#element).getPropertyValue("--perdure-color-scheme");
    const darkness = DARKNESS[chosen.replace("only", "").trim()];
    if (darkness === this.#darkness) return;
    this.#darkness = darkness;
    this.sheet.replaceSync(darkness ? `:host { --_dark: ${darkness} }` : "");
  }

  /** A theme is most often switched by the system, or by a class or a style on the root or here. */
  watch(onRestyle: () => void, onResize: () => void): void {
    if (this.#watching) return;
    this.#watching = new AbortController();
    const { signal } = this.#watching;
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", onRestyle, { signal });
    const mutations = new MutationObserver(onRestyle);
    for (const node of [this.#element, document.documentElement, document.body ?? this.#element])
      mutations.observe(node, { attributes: true });
    const sizes = new ResizeObserver(() => {
      this.measure();
      onResize();
    });
    sizes.observe(this.ruler);
    signal.addEventListener("abort", () => {
      mutations.disconnect();
      sizes.disconnect();
    });
  }

  unwatch(): void {
    this.#watching?.abort();
    this.#watching = undefined;
  }

  measure(): void {
    const { offsetWidth: width, offsetHeight: height } = this.ruler;
    if (width === 0) return;
    const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
    this.isMeasured = true;
    this.isNarrow = width < ROOMY.width * rem;
    this.isSmall = height > 0 && (this.isNarrow || height < ROOMY.height * rem);
    this.readScheme();
  }
}
