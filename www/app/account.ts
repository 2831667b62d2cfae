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

export function account(name: string, table: InputData, onColumns: () => void): TemplateResult {
  const { noteDetails: notes = [], skipped = [] } = table;
  const download = async () =>
    offerFile("skipped.csv", "text/csv", await exportSkipped({ skipped }));
  const summary = html`<b>${name}</b>: ${tally(table)}`;
  // Warnings are always in sight, and whole.
  const warnings = notes.filter(isWarning);
  const others = notes.filter((note) => !isWarning(note));
  return html`<div class="told">${
    others.length === 0
      ? html`<p>${summary}</p>`
      : html`<details><summary>${summary}, with ${others.length} ${others.length === 1 ? "note" : "notes"}</summary>${noteList(others)}</details>`
  }${warnings.length > 0 ? noteList(warnings) : nothing}</div>
    ${skipped.length > 0 ? html`<button type="button" @click=${download}>Download skipped rows</button>` : nothing}
    <button type="button" @click=${onColumns}>Columns…</button>`;
}
