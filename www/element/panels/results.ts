/** The drawn results, ranked, as a list that holds only the rows in sight; and search by name. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { ref } from "lit-html/directives/ref.js";
import { splitPattern } from "../text/patterns.ts";
import type { Session } from "../session/session.ts";
import { showCount, showQuantity } from "../text/units.ts";

/** The height of a row, in CSS pixels, and how many are rendered. */
const [ROW, RENDERED] = [28, 60];
/** With more results than this, ranking waits until the sliders rest. */
const QUICK = 1000;
const MOST_MATCHES = 6;
const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

/** Without case or accents. */
const fold = (text: string) => text.normalize("NFD").replaceAll(/\p{M}/gu, "").toLowerCase();

export class Results {
  readonly #session: Session;
  /** A copy of the slots, best first, since they move as results come and go. */
  #ranked = { arity: 1, members: new Uint32Array(), scores: new Float32Array() };
  /** The point whose results are listed, if not all are. */
  #around: number | undefined;
  #first = 0;
  #list: HTMLElement | undefined;
  #search = "";
  #matches: number[] = [];
  #folded: string[] | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  outdate(): void {
    const { picture, graph } = this.#session;
    if (!graph) this.#timer ??= setTimeout(() => this.rank(), 400);
    else if (
      picture &&
      (picture.drawn.slots.length <= QUICK ||
        this.#length === 0 ||
        this.#ranked.arity !== picture.drawn.figure.arity)
    )
      this.rank();
  }

  rank(): void {
    this.close();
    const drawn = this.#session.picture?.drawn;
    if (!drawn) return;
    const [{ slots }, { arity }] = [drawn, drawn.figure];
    const order = Uint32Array.from(
      this.#around === undefined ? Array(slots.length).keys() : drawn.around(this.#around),
    );
    const { words, stride } = slots;
    order.sort(
      (a, b) =>
        slots.durability(b) - slots.durability(a) ||
        words[a * stride] - words[b * stride] ||
        words[a * stride + 1] - words[b * stride + 1],
    );
    const members = new Uint32Array(arity * order.length).map(
      (_, at) => words[order[Math.floor(at / arity)] * stride + (at % arity)],
    );
    this.#ranked = {
      arity,
      members,
      scores: Float32Array.from(order, (slot) => slots.durability(slot)),
    };
    this.#session.host.render();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  get #length(): number {
    return this.#ranked.scores.length;
  }

  #members(index: number): number[] {
    const { arity, members } = this.#ranked;
    return [...members.subarray(index * arity, (index + 1) * arity)];
  }

  #indexOf(rows: number[] | undefined): number {
    const { arity, members, scores } = this.#ranked;
    if (rows?.length !== arity) return -1;
    return scores.findIndex((_, index) =>
      rows.every((row, at) => members[index * arity + at] === row),
    );
  }

  /** A point narrows the list to its own results, and a pattern is scrolled to. */
  followSelection(): void {
    const { selection } = this.#session.selector;
    const staysNarrow = this.#around !== undefined && selection?.includes(this.#around);
    const around = selection?.length === 1 ? selection[0] : staysNarrow ? this.#around : undefined;
    const isOtherList = around !== this.#around;
    this.#around = around;
    if (isOtherList) this.rank();
    const top = ROW * this.#indexOf(selection);
    // Once the list has its new height.
    requestAnimationFrame(() => {
      const list = this.#list;
      if (!list || (top < 0 && !isOtherList)) return;
      list.scrollTop = Math.min(
        Math.max(top, 0),
        Math.max(list.scrollTop, top + ROW - list.clientHeight),
      );
    });
  }

  #choose(rows: number[]): void {
    this.#session.host.ask({ selection: rows });
    this.#session.selector.flyToSelection();
  }

  #find(text: string): void {
    const { dataset, picture, host, graph } = this.#session;
    const [wanted, found]: [string, number[]] = [fold(text.trim()), []];
    if (!graph || !this.#folded)
      this.#folded = Array.from({ length: dataset.length }, (_, row) => fold(dataset.name(row)));
    for (let row = 0; wanted && row < dataset.length && found.length < 5000; row++) {
      if (this.#folded[row].includes(wanted) && dataset.isPoint(row)) found.push(row);
    }
    const merit = (row: number) =>
      this.#folded?.[row] === wanted ? Infinity : (picture?.drawn.counts[row] ?? 0);
    [this.#search, this.#matches] = [
      text,
      found.sort((a, b) => merit(b) - merit(a) || 0).slice(0, MOST_MATCHES),
    ];
    host.render();
  }

  #renderSearch(): TemplateResult {
    const { dataset, picture } = this.#session;
    const pick = (row: number | undefined) => {
      if (row === undefined) return;
      this.#find("");
      this.#choose([row]);
      this.#list?.focus();
    };
    const match = (
      row: number,
    ) => html`<li><button type="button" class="row" @click=${() => pick(row)}>
      <span>${dataset.name(row)}</span><small>in ${showCount(picture?.drawn.counts[row] ?? 0)}</small></button></li>`;
    return html`<input id="search" type="search" placeholder="Find a point by name" aria-label="Find a point by name"
        autocomplete="off" spellcheck="false" .value=${live(this.#search)}
        @input=${({ target }: { target: HTMLInputElement }) => this.#find(target.value)}
        @keydown=${({ key }: KeyboardEvent) => key === "Enter" && pick(this.#matches[0])} />
      ${this.#matches.length > 0 ? html`<ul class="matches" aria-label="Matches">${this.#matches.map(match)}</ul>` : this.#search.trim() ? html`<p class="hint">No point has that name.</p>` : nothing}`;
  }

  #renderRow(index: number, selected: number): TemplateResult {
    const { dataset, queryControls, selector, picture } = this.#session;
    const members = this.#members(index);
    const [start, end] = dataset.common(members, picture?.settings.window);
    const isScored = picture && splitPattern(picture.settings.pattern).kind.score;
    const durability = isScored ? this.#ranked.scores[index] * picture.drawn.unit : end - start;
    const names = members.map((row) => dataset.name(row)).join(", ");
    return html`<div class="row" role="option" id="result-${index}" title=${names} aria-selected=${index === selected}
        aria-posinset=${index + 1} aria-setsize=${this.#length} .style=${`top: ${ROW * index}px`}
        @pointerenter=${() => selector.touch(members)} @pointerleave=${() => selector.touch([])} @click=${() => this.#choose(members)}>
      <span>${names}</span><b>${durability >= 0 ? showQuantity(durability, queryControls.tau.unit, 3) : "ended"}</b></div>`;
  }

  render(actions: unknown): TemplateResult {
    const { selector, dataset, host } = this.#session;
    const [length, selected] = [this.#length, this.#indexOf(selector.selection)];
    const first = Math.max(0, Math.min(this.#first, length - RENDERED));
    const inSight = Array.from({ length: Math.min(RENDERED, length) }, (_, at) => first + at);
    if (selected >= 0 && !inSight.includes(selected)) inSight.push(selected);
    const scroll = ({ target }: { target: HTMLElement }) => {
      this.#first = Math.floor(target.scrollTop / ROW) - 5;
      host.render();
    };
    const press = (event: KeyboardEvent) => {
      if (!(event.key in MOVES) || length === 0) return;
      event.preventDefault();
      this.#choose(this.#members(Math.max(0, Math.min(length - 1, selected + MOVES[event.key]))));
    };
    const hold = (list?: Element) => {
      this.#list = list as HTMLElement | undefined;
    };
    const title =
      this.#around === undefined ? "Most durable" : `With ${dataset.name(this.#around)}`;
    return html`<section class="results" part="results" aria-labelledby="ranking">
      <div class="heading"><h2 id="ranking" title=${title}>${title}</h2>${actions}</div>
      ${this.#renderSearch()}
      ${length === 0 ? html`<p class="hint">None. Try a lower τ or a larger r.</p>` : nothing}
      <div class="list" role="listbox" tabindex="0" aria-labelledby="ranking" ?hidden=${length === 0} ${ref(hold)}
          aria-activedescendant=${selected < 0 ? nothing : `result-${selected}`} @scroll=${scroll} @keydown=${press}>
        <div role="presentation" .style=${`height: ${ROW * length}px`}>${inSight.map((index) => this.#renderRow(index, selected))}</div>
      </div>
    </section>`;
  }
}
