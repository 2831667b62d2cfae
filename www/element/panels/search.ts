/** The box that finds a point by name. It keeps only what was typed, and what that found. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { showCount } from "../text/units.ts";

const MOST_MATCHES = 6;

export interface SearchProps {
  /** The rows that match, best first. */
  find(text: string): number[];
  nameOf(row: number): string;
  /** How many drawn results a point is in. */
  countOf(row: number): number;
  onPick(row: number): void;
}

export class SearchBox {
  readonly #onChange: () => void;
  #text = "";
  #matches: number[] = [];

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  render({ find, nameOf, countOf, onPick }: SearchProps): TemplateResult {
    const type = (text: string) => {
      this.#text = text;
      this.#matches = find(text).slice(0, MOST_MATCHES);
      this.#onChange();
    };
    const pick = (row: number | undefined) => {
      if (row === undefined) return;
      type("");
      onPick(row);
    };
    const match = (row: number) =>
      html`<li><button type="button" class="row" @click=${() => pick(row)}>
      <span>${nameOf(row)}</span><small>in ${showCount(countOf(row))}</small></button></li>`;
    const absence = this.#text.trim() ? html`<p class="hint">No point has that name.</p>` : nothing;
    return html`<input id="search" type="search" placeholder="Find a point by name" aria-label="Find a point by name"
        autocomplete="off" spellcheck="false" .value=${live(this.#text)}
        @input=${({ target }: { target: HTMLInputElement }) => type(target.value)}
        @keydown=${({ key }: KeyboardEvent) => key === "Enter" && pick(this.#matches[0])} />
      ${this.#matches.length > 0 ? html`<ul class="matches" aria-label="Matches">${this.#matches.map(match)}</ul>` : absence}`;
  }
}
