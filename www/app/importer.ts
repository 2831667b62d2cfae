/** The dialog that previews a file and lets its columns be chosen. Each choice is tried at once. */
import { html, nothing, render, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import {
  type Preview,
  previewTable,
  readTable,
  type Table,
  type TableOptions,
} from "../api/worker.ts";
import { noteList, tally } from "./account.ts";
import { plainly, sentenceCase } from "./files.ts";
import { optionsOf, ROLES, type Role, roleOf, withRole } from "./roles.ts";

// How much of a file the preview shows.
const MOST_COLUMNS = 200;
const MOST_ROWS = 6;
const MOST_LETTERS = 80;

const DATES = {
  "": "Detect",
  "day-first": "Day first (31/12/2024)",
  "month-first": "Month first (12/31/2024)",
  spreadsheet: "Spreadsheet days",
  unix: "Seconds since 1970",
  "unix-ms": "Milliseconds since 1970",
  numbers: "Plain numbers",
};
const DECIMALS = { "": "Detect", point: "Point (1,234.5)", comma: "Comma (1.234,5)" };
const UNITS = {
  "": "Detect",
  ms: "Milliseconds",
  s: "Seconds",
  min: "Minutes",
  h: "Hours",
  d: "Days",
  w: "Weeks",
  y: "Years",
};

function select(
  label: string,
  options: Record<string, string>,
  value: string,
  onChange: (value: string) => void,
): TemplateResult {
  return html`<select aria-label=${label} data-chosen=${value !== ""} @change=${({ target }: { target: HTMLSelectElement }) => onChange(target.value)}>
    ${Object.entries(options).map(([key, text]) => html`<option value=${key} .selected=${live(key === value)}>${text}</option>`)}
  </select>`;
}

class Importer {
  readonly #dialog: HTMLDialogElement;
  readonly #file: { name: string; content: Blob };
  options: TableOptions;
  #preview: Preview | undefined;
  #table: Table | undefined;
  #problem = "";
  #progress: number | undefined;
  trial: AbortController | undefined;

  constructor(
    dialog: HTMLDialogElement,
    file: { name: string; content: Blob },
    options: TableOptions,
  ) {
    this.#dialog = dialog;
    this.#file = file;
    this.options = options;
  }

  async attempt(options: TableOptions): Promise<void> {
    this.trial?.abort();
    const trial = new AbortController();
    const { content } = this.#file;
    const { signal } = trial;
    const isOtherSheet = options.sheet !== this.options.sheet;
    this.trial = trial;
    this.options = options;
    this.#table = undefined;
    this.#problem = "";
    this.#progress = undefined;
    this.#render();
    const onProgress = (share: number) => {
      this.#progress = share;
      this.#render();
    };
    try {
      if (!this.#preview || isOtherSheet)
        this.#preview = await previewTable(content, { sheet: options.sheet, signal });
      this.#render();
      this.#table = await readTable(content, { ...options, signal, onProgress });
      this.options = { ...options, ...optionsOf(this.#table) };
    } catch (error) {
      if (signal.aborted) return;
      this.#problem = `${sentenceCase(plainly(error))}.`;
    }
    this.#render();
  }

  #renderTable({ header, rows }: Preview): TemplateResult {
    const shown = header.slice(0, MOST_COLUMNS);
    const role = (column: string) =>
      select(`Role of ${column}`, ROLES, roleOf(column, this.options), (role) =>
        this.attempt(withRole(this.options, column, role as Role)),
      );
    return html`<div class="preview" tabindex="0" role="group" aria-label="The first rows"><table>
      <thead><tr>${shown.map((column) => html`<th scope="col"><span title=${column}>${column}</span>${role(column)}</th>`)}</tr></thead>
      <tbody>${rows.slice(0, MOST_ROWS).map((row) => html`<tr>${shown.map((_, at) => html`<td>${row[at].slice(0, MOST_LETTERS)}</td>`)}</tr>`)}</tbody>
    </table></div>
    ${header.length > shown.length ? html`<p>The other ${header.length - shown.length} columns keep their roles.</p>` : nothing}`;
  }

  #renderChoices({ sheets }: Preview): TemplateResult {
    const { options } = this;
    const choice = (
      label: string,
      name: "dates" | "decimal" | "durationUnit",
      values: Record<string, string>,
    ) =>
      html`<label>${label} ${select(label, values, options[name] ?? "", (value) => this.attempt({ ...options, [name]: value || undefined }))}</label>`;
    const names = { "": "Detect", ...Object.fromEntries(sheets.map((sheet) => [sheet, sheet])) };
    return html`<div class="choices">
      ${sheets.length > 1 ? html`<label>Sheet ${select("Sheet", names, options.sheet ?? "", (sheet) => this.attempt({ sheet: sheet || undefined }))}</label>` : nothing}
      ${choice("Times", "dates", DATES)}${choice("Decimal mark", "decimal", DECIMALS)}
      ${options.duration || /durations/.test(this.#problem) ? choice("Durations are in", "durationUnit", UNITS) : nothing}
      <label>Blank ends close on <input type="text" placeholder="the latest time" .value=${String(options.asOf ?? "")}
        @change=${({ target }: { target: HTMLInputElement }) => this.attempt({ ...options, asOf: target.value.trim() || undefined })} /></label>
    </div>`;
  }

  #render(): void {
    const preview = this.#preview;
    const table = this.#table;
    const waiting = html`<progress aria-label="Reading" value=${this.#progress ?? nothing}></progress>`;
    render(
      html`<h2 id="importer-title">Columns of ${this.#file.name}</h2>
        <p>Each row needs a position (a latitude and a longitude, or coordinates), a start, and an end or a duration.</p>
        ${preview && [this.#renderTable(preview), this.#renderChoices(preview)]}
        <div class="outcome" role="status">
          ${table ? html`<b>${tally(table)}.</b>${noteList(table.notes)}` : this.#problem ? html`<p class="problem">${this.#problem}</p>` : waiting}
        </div>
        <form method="dialog"><button value="">Cancel</button><button class="primary" value="show" ?disabled=${!table}>Show</button></form>`,
      this.#dialog,
    );
  }
}

/** Gives the chosen options, or nothing if the dialog was cancelled. */
export async function chooseColumns(
  file: { name: string; content: Blob },
  options: TableOptions = {},
): Promise<TableOptions | undefined> {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  dialog.setAttribute("aria-labelledby", "importer-title");
  const importer = new Importer(dialog, file, options);
  void importer.attempt(options);
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve));
  importer.trial?.abort();
  dialog.remove();
  return dialog.returnValue === "show" ? importer.options : undefined;
}
