/** The box that finds a point by name. It keeps only what was typed, and what that found. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Language } from "../text/language.ts";

const MOST_MATCHES = 6;

export interface SearchProps {
  language: Language;
  /** What is searched. The matches are found again when it is replaced. */
  searched: unknown;
  /** The rows that match, best first. */
  find(text: string): number[];
  nameOf(row: number): string;
  /** How many drawn results a point is in. */
  countOf(row: number): number;
  onPick(row: number): void;
}

export class SearchBox {
  readonly #onChange: () => void;
  readonly #id: string;
  #text = "";
  #matches: number[] = [];
  #searched: unknown;

  constructor(onChange: () => void, id = "search") {
    this.#id = id;
    this.#onChange = onChange;
  }

  render({ language, searched, find, nameOf, countOf, onPick }: SearchProps): TemplateResult {
    if (searched !== this.#searched) this.#matches = find(this.#text).slice(0, MOST_MATCHES);
    this.#searched = searched;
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
    const press = (event: KeyboardEvent) => {
      if (event.key === "Enter") pick(this.#matches[0]);
      if (event.key !== "Escape" || !this.#text) return;
      // It closes the list of matches, and leaves the selection alone.
      event.stopPropagation();
      type("");
    };
    const match = (row: number) =>
      html`<li><button type="button" class="row" @click=${() => pick(row)}>
      <span>${nameOf(row)}</span><small>${language.say("matchCount", { count: countOf(row) })}</small></button></li>`;
    const absence = this.#text.trim()
      ? html`<p class="hint">${language.say("noMatch")}</p>`
      : nothing;
    return html`<input id=${this.#id} type="search" placeholder=${language.say("search")} aria-label=${language.say("search")}
        autocomplete="off" spellcheck="false" .value=${live(this.#text)}
        @input=${({ target }: { target: HTMLInputElement }) => type(target.value)}
        @keydown=${press} />
      ${this.#matches.length > 0 ? html`<ul class="matches" aria-label=${language.say("matches")}>${this.#matches.map(match)}</ul>` : absence}`;
  }
}
