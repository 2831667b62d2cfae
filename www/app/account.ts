/** What the reader made of a file: how many rows it used, what it skipped, and what it assumed. */
import { html, nothing, type TemplateResult } from "lit-html";
import { exportSkipped, type Note } from "../api/worker.ts";
import type { InputData } from "../element/index.ts";
import { offerFile } from "./files.ts";

const isWarning = (note: Note) => note.level === "warning";

export function tally(data: InputData): string {
  const { skipped = [] } = data;
  const { length } = data.kind === "tracks" ? data.times : data.starts;
  const rows = `${length.toLocaleString("en")} ${length === 1 ? "row" : "rows"}`;
  return skipped.length > 0 ? `${rows} used, ${skipped.length.toLocaleString("en")} skipped` : rows;
}

export function noteList(notes: Note[]): TemplateResult {
  return html`<ul class="notes">${notes.map((note) => html`<li class=${isWarning(note) ? "warning" : ""}>${note.plain}</li>`)}</ul>`;
}

export interface AccountProps {
  name: string;
  table: InputData;
  /** Whether the visitor has closed the warnings, which then lie among the other notes. */
  isFolded: boolean;
  onFold(): void;
  onColumns(): void;
  /** Given if the times are plain numbers that look like Unix times. */
  onDates: (() => void) | undefined;
}

export function account(props: AccountProps): TemplateResult {
  const { name, table, isFolded, onFold, onColumns, onDates } = props;
  const { noteDetails: notes = [], skipped = [] } = table;
  const download = async () =>
    offerFile("skipped.csv", "text/csv", await exportSkipped({ skipped }));
  const summary = html`<b><bdi>${name}</bdi></b>: ${tally(table)}`;
  const warnings = isFolded ? [] : notes.filter(isWarning);
  const others = notes.filter((note) => !warnings.includes(note));
  return html`<div class="told">${
    others.length === 0
      ? html`<p>${summary}</p>`
      : html`<details><summary>${summary}, with ${others.length} ${others.length === 1 ? "note" : "notes"}</summary>${noteList(others)}</details>`
  }${warnings.length > 0 ? noteList(warnings) : nothing}</div>
    ${onDates && html`<button type="button" title="The times look like Unix times" @click=${onDates}>Show times as dates</button>`}
    ${skipped.length > 0 ? html`<button type="button" @click=${download}>Download skipped rows</button>` : nothing}
    <button type="button" @click=${onColumns}>Columns…</button>
    ${warnings.length > 0 ? html`<button type="button" class="close" aria-label="Close the warnings" @click=${onFold}>×</button>` : nothing}`;
}
