/** The ranked results, as a list that holds only the rows in sight. It keeps only its scrolling. */
import { html, nothing, type TemplateResult } from "lit-html";
import { createRef, ref } from "lit-html/directives/ref.js";
import type { Ranking } from "../session/ranking.ts";
import { BRIEF_DIGITS, showQuantity, type Unit } from "../text/units.ts";
import { SearchBox, type SearchProps } from "./search.ts";

/** In CSS pixels, as in `panels.css`. */
const ROW_HEIGHT = 28;
/** Enough rows to fill a tall screen. */
const RENDERED = 60;
/** How many of those are above the first in sight, so that scrolling up shows no gap. */
const RENDERED_ABOVE = 5;
const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

export interface ResultsProps extends Omit<SearchProps, "onPick"> {
  ranking: Pick<Ranking, "length" | "around" | "membersAt" | "indexOf">;
  selection: readonly number[] | undefined;
  /** NaN for a live result that has ended. */
  durabilityAt(index: number): number;
  unit: Unit;
  /** Goes in the heading. */
  actions: TemplateResult | undefined;
  onChoose(rows: number[]): void;
  onTouch(rows: number[]): void;
}

function resultRow(props: ResultsProps, index: number, isSelected: boolean): TemplateResult {
  const { ranking, nameOf, durabilityAt, unit, onChoose, onTouch } = props;
  const members = ranking.membersAt(index);
  const durability = durabilityAt(index);
  const names = members.map((row) => nameOf(row)).join(", ");
  return html`<div class="row" role="option" id="result-${index}" title=${names} aria-selected=${isSelected}
      aria-posinset=${index + 1} aria-setsize=${ranking.length} .style=${`top: ${ROW_HEIGHT * index}px`}
      @pointerenter=${() => onTouch(members)} @pointerleave=${() => onTouch([])} @click=${() => onChoose(members)}>
    <span>${names}</span><b>${durability >= 0 ? showQuantity(durability, unit, BRIEF_DIGITS) : "ended"}</b></div>`;
}

export class ResultsPanel {
  readonly #onChange: () => void;
  readonly #search: SearchBox;
  readonly #list = createRef<HTMLElement>();
  #firstRendered = 0;
  /** What the list was last scrolled for. */
  #revealed: { selection?: readonly number[]; around?: number } = {};

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#search = new SearchBox(onChange);
  }

  /** A newly selected result is scrolled to, and another list starts at its top. */
  #reveal({ selection, ranking: { around } }: ResultsProps, selected: number): void {
    if (selection === this.#revealed.selection) return;
    const isOtherList = around !== this.#revealed.around;
    this.#revealed = { selection, around };
    if (selected < 0 && !isOtherList) return;
    const top = ROW_HEIGHT * Math.max(selected, 0);
    // Once the list has its new height.
    requestAnimationFrame(() => {
      const list = this.#list.value;
      if (!list) return;
      list.scrollTop = Math.min(
        top,
        Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight),
      );
    });
  }

  render(props: ResultsProps): TemplateResult {
    const { ranking, selection, nameOf, actions, onChoose } = props;
    const { length, around } = ranking;
    const selected = ranking.indexOf(selection);
    this.#reveal(props, selected);
    const first = Math.max(0, Math.min(this.#firstRendered, length - RENDERED));
    const rendered = Array.from({ length: Math.min(RENDERED, length) }, (_, at) => first + at);
    if (selected >= 0 && !rendered.includes(selected)) rendered.push(selected);
    const scroll = ({ target }: { target: HTMLElement }) => {
      this.#firstRendered = Math.floor(target.scrollTop / ROW_HEIGHT) - RENDERED_ABOVE;
      this.#onChange();
    };
    const press = (event: KeyboardEvent) => {
      if (!(event.key in MOVES) || length === 0) return;
      event.preventDefault();
      onChoose(ranking.membersAt(Math.max(0, Math.min(length - 1, selected + MOVES[event.key]))));
    };
    const onPick = (row: number) => {
      onChoose([row]);
      this.#list.value?.focus();
    };
    const title = around === undefined ? "Most durable" : `With ${nameOf(around)}`;
    return html`<section class="results" part="results" aria-labelledby="ranking">
      <div class="heading"><h2 id="ranking" title=${title}>${title}</h2>${actions}</div>
      ${this.#search.render({ ...props, onPick })}
      ${length === 0 ? html`<p class="hint">None. Try a lower τ or a larger r.</p>` : nothing}
      <div class="list" role="listbox" tabindex="0" aria-labelledby="ranking" ?hidden=${length === 0} ${ref(this.#list)}
          aria-activedescendant=${selected < 0 ? nothing : `result-${selected}`} @scroll=${scroll} @keydown=${press}>
        <div role="presentation" .style=${`height: ${ROW_HEIGHT * length}px`}>${rendered.map((index) => resultRow(props, index, index === selected))}</div>
      </div>
    </section>`;
  }
}
