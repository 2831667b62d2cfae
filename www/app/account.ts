/** What the reader made of a file: how many rows it used, what it skipped, and what it assumed. */
import { html, nothing, type TemplateResult } from "lit-html";
import { exportSkipped } from "../api/worker.ts";
import type { InputData } from "../element/index.ts";
import { offerFile, plainly } from "./files.ts";

const isWarning = (note: string) => /^Skipped |often stands for an unknown/.test(note);

export function tally(data: InputData): string {
  const { skipped = [] } = data;
  const { length } = data.kind === "tracks" ? data.times : data.starts;
  const rows = `${length.toLocaleString("en")} ${length === 1 ? "row" : "rows"}`;
  return skipped.length > 0 ? `${rows} used, ${skipped.length.toLocaleString("en")} skipped` : rows;
}

export function noteList(notes: string[]): TemplateResult {
  return html`<ul class="notes">${notes.map((note) => html`<li class=${isWarning(note) ? "warning" : ""}>${plainly(note)}</li>`)}</ul>`;
}

export function account(name: string, table: InputData, onColumns: () => void): TemplateResult {
  const { notes = [], skipped = [] } = table;
  const download = async () =>
    offerFile("skipped.csv", "text/csv", await exportSkipped({ skipped }));
  const summary = html`<b>${name}</b>: ${tally(table)}`;
  return html`${
    notes.length === 0
      ? html`<p>${summary}</p>`
      : html`<details ?open=${notes.some(isWarning)}>
        <summary>${summary}, with ${notes.length} ${notes.length === 1 ? "note" : "notes"}</summary><div tabindex="0" role="group" aria-label="Notes">${noteList(notes)}</div></details>`
  }
    ${skipped.length > 0 ? html`<button type="button" @click=${download}>Download skipped rows</button>` : nothing}
    <button type="button" @click=${onColumns}>Columns…</button>`;
}
