/** The ranked results, as a list that holds only the rows in sight. It keeps only its scrolling. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { createRef, ref } from "lit-html/directives/ref.js";
import type { Group } from "../../api/batch.ts";
import type { Sort } from "../data/sorts.ts";
import type { Ranking } from "../session/ranking.ts";
import type { Choice } from "../session/state.ts";
import type { Language } from "../text/language.ts";
import { SearchBox, type SearchProps } from "./search.ts";

/** In rem: a line of names, as in `panels.css`, and the space that a row has besides. */
const ROW = { line: 1, padding: 0.5 };
/** About how many letters fit a line, in the narrowest list. */
const LINE_LETTERS = 30;
/** A row has no more lines than this. Its tooltip has the rest. */
const MOST_LINES = 3;
const MOST_NAMED = 8;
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
  ranking: Pick<Ranking, "length" | "around" | "at">;
  /** The selected result's place in the ranking, or -1. */
  selected: number;
  /** A value that changes exactly when the selection does. */
  selection: unknown;
  title: string;
  /** Of totals: what they can be sorted by. */
  sorts?: { chosen: Sort; offered: Sort[]; onChange(sort: Sort): void };
  /** What a result is listed by, in words. */
  figureOf(result: Group): string;
  /** A line under the names: a group's size, what a meeting was like, or a total's other figures. */
  detailOf?(result: Group): string;
  /** Whether the ranking is of an earlier query. */
  isStale: boolean;
  /** Goes in the heading. */
  actions: TemplateResult | undefined;
  onChoose(choice: Choice): void;
  /** A click, unlike a key, also brings the picture into sight. */
  onClicked(): void;
  onTouch(result: Group | undefined): void;
}

/** What differs between a list of results and one of totals. */
export type Listing = Pick<
  ResultsProps,
  "ranking" | "selected" | "title" | "sorts" | "figureOf" | "detailOf" | "isStale" | "onChoose"
>;

/** Among one entity's totals, only its partners are named. */
function namesOf({ nameOf, sorts, ranking }: ResultsProps, result: Group): string {
  const members = result.members.filter((row) => !sorts || row !== ranking.around);
  const names = members.slice(0, MOST_NAMED).map((row) => nameOf(row));
  return (members.length > MOST_NAMED ? [...names, "…"] : names).join(", ");
}

/** Rows are of one height, which the longest names among the first decide. */
function linesOf(props: ResultsProps): number {
  const { ranking } = props;
  const letters = Array.from({ length: Math.min(RENDERED, ranking.length) }, (_, index) => {
    const result = ranking.at(index) as Group;
    // Names that are cut short anyway are not worth a second line.
    return result.members.length > MOST_NAMED ? 0 : namesOf(props, result).length;
  });
  if (!props.detailOf)
    return Math.min(MOST_LINES, Math.ceil(Math.max(1, ...letters) / LINE_LETTERS));
  // With a line of details besides, a second line of names is given only if most need it.
  const long = letters.filter((count) => count > LINE_LETTERS);
  return 2 * long.length > letters.length ? 2 : 1;
}

function resultRow(props: ResultsProps, index: number): TemplateResult {
  const { language, ranking, selected, onChoose, onTouch } = props;
  const result = ranking.at(index) as Group;
  const names = namesOf(props, result);
  const leeway = language.say("legendLeeway");
  const click = () => {
    onChoose(result);
    props.onClicked();
  };
  return html`<div class="row" role="option" id="result-${index}" title=${names} aria-selected=${index === selected}
      aria-posinset=${index + 1} aria-setsize=${ranking.length} .style=${`top: calc(${index} * var(--_row))`}
      @pointerenter=${() => onTouch(result)} @pointerleave=${() => onTouch(undefined)} @click=${click}>
    <span>${names}</span>${result.exact ? nothing : html`<i class="approximate" role="img" aria-label=${leeway} title=${leeway}>ε</i>`}<b>${props.figureOf(result)}</b>
    ${props.detailOf && html`<small>${props.detailOf(result)}</small>`}</div>`;
}

function sortPicker(
  language: Language,
  { chosen, offered, onChange }: NonNullable<ResultsProps["sorts"]>,
) {
  const option = (sort: Sort) =>
    html`<option value=${sort} .selected=${live(sort === chosen)}>${language.say(`${sort}Measure`)}</option>`;
  return html`<select id="sort" aria-label=${language.say("sortBy")}
    @change=${({ target }: { target: HTMLSelectElement }) => onChange(target.value as Sort)}>${offered.map(option)}</select>`;
}

const rowHeightIn = (list: HTMLElement) =>
  list.querySelector(".row")?.getBoundingClientRect().height || 1;

export class ResultsPanel {
  readonly #onChange: () => void;
  readonly #search: SearchBox;
  readonly #list = createRef<HTMLElement>();
  #firstRendered = 0;
  /** What the list was last scrolled for. */
  #revealed: { selection?: unknown; around?: number } = {};

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#search = new SearchBox(onChange);
  }

  /** A newly selected result is scrolled to, and another list starts at its top. */
  #reveal({ selection, selected, ranking: { around } }: ResultsProps): void {
    if (selection === this.#revealed.selection) {
      // Newer rows may have given the same point another number.
      this.#revealed.around = around;
      return;
    }
    const isOtherList = around !== this.#revealed.around;
    this.#revealed = { selection, around };
    if (selected < 0 && !isOtherList) return;
    // The scroll waits until the list has its new height.
    queueMicrotask(() => {
      const list = this.#list.value;
      if (!list) return;
      const height = rowHeightIn(list);
      const top = height * Math.max(selected, 0);
      list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + height - list.clientHeight));
    });
  }

  render(props: ResultsProps): TemplateResult {
    const { language, ranking, selected, isStale, title, sorts, actions, onChoose } = props;
    const { length, around } = ranking;
    this.#reveal(props);
    const first = Math.max(0, Math.min(this.#firstRendered, length - RENDERED));
    const rendered = Array.from({ length: Math.min(RENDERED, length) }, (_, at) => first + at);
    if (selected >= 0 && !rendered.includes(selected)) rendered.push(selected);
    const scroll = ({ target }: { target: HTMLElement }) => {
      this.#firstRendered = Math.floor(target.scrollTop / rowHeightIn(target)) - RENDERED_ABOVE;
      this.#onChange();
    };
    const press = (event: KeyboardEvent) => {
      if (!(event.key in MOVES) || length === 0) return;
      event.preventDefault();
      const index = Math.max(0, Math.min(length - 1, props.selected + MOVES[event.key]));
      // Another key may come before the next render.
      props.selected = index;
      const result = ranking.at(index);
      if (result) onChoose(result);
    };
    const onPick = (row: number) => {
      onChoose({ members: [row] });
      this.#list.value?.focus();
    };
    const lines = linesOf(props);
    const sizes = `--_lines: ${lines}; --_row: ${ROW.line * (lines + (props.detailOf ? 1 : 0)) + ROW.padding}rem; height: calc(${length} * var(--_row))`;
    return html`<section class="results" part="results" aria-labelledby="ranking">
      <div class="heading" ?data-narrowed=${around !== undefined} ?data-sorted=${sorts}><h2 id="ranking" title=${title}>${title}</h2>
        ${sorts && sortPicker(language, sorts)}${this.#search.render({ ...props, onPick })}${actions}</div>
      ${length === 0 ? html`<p class="hint">${language.say("rankingEmpty")}</p>` : nothing}
      <div class="list" role="listbox" tabindex="0" aria-labelledby="ranking" ?hidden=${length === 0} ?data-stale=${isStale} ${ref(this.#list)}
          aria-activedescendant=${selected < 0 ? nothing : `result-${selected}`} @scroll=${scroll} @keydown=${press}>
        <div role="presentation" .style=${sizes}>${rendered.map((index) => resultRow(props, index))}</div>
      </div>
    </section>`;
  }
}
