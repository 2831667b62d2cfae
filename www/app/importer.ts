/** The dialog that previews a file and lets its columns be chosen. Each choice is tried at once. */
import { html, nothing, render, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import {
  type Note,
  type PerdureError,
  type Preview,
  previewTable,
  type ReadTable,
  readTable,
  type TableOptions,
} from "../api/worker.ts";
import { noteList, tally } from "./account.ts";
import { type Content, plainly, sentenceCase } from "./files.ts";
import { KINDS, type Kind, type Role, roleOf, rolesOf, withKind, withRole } from "./roles.ts";

// How much of a file the preview shows.
const MOST_COLUMNS = 200;
const MOST_ROWS = 6;
const MOST_LETTERS = 80;

const DATES = {
  "": "Detect",
  "day-first": "Day first (31/12/2024)",
  "month-first": "Month first (12/31/2024)",
  "year-first": "Year first (24/12/31)",
  spreadsheet: "Spreadsheet days",
  unix: "Seconds since 1970",
  "unix-ms": "Milliseconds since 1970",
  "before-present": "Years before present",
  numbers: "Plain numbers",
};
const DECIMALS = { "": "Detect", point: "Point (1,234.5)", comma: "Comma (1.234,5)" };
const ENCODINGS = {
  "": "Detect",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-874": "Thai",
  macintosh: "Western (Mac)",
  gbk: "Chinese (GBK)",
  big5: "Chinese (Big5)",
  shift_jis: "Japanese (Shift JIS)",
  "euc-jp": "Japanese (EUC)",
  "euc-kr": "Korean",
};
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

/** A field that lost the focus would have the dialog redrawn, and the button moved, in mid-click. */
const keepFocus = (event: Event) => event.preventDefault();

class Importer {
  readonly #dialog: HTMLDialogElement;
  readonly #file: { name: string; content: Content };
  options: TableOptions;
  #preview: Preview | undefined;
  table: ReadTable | undefined;
  /** Why the file cannot be read as it stands. */
  #problem: unknown;
  #progress: number | undefined;
  trial: AbortController | undefined;
  #attempted: Promise<void> | undefined;

  constructor(
    dialog: HTMLDialogElement,
    file: { name: string; content: Content },
    options: TableOptions,
  ) {
    this.#dialog = dialog;
    this.#file = file;
    this.options = options;
  }

  attempt(options: TableOptions): void {
    this.#attempted = this.#try(options);
  }

  /** Takes in what is being typed, and closes the dialog once the file has been read that way. */
  async #show(event: Event): Promise<void> {
    event.preventDefault();
    this.#dialog.querySelector<HTMLElement>("input:focus")?.blur();
    const attempted = this.#attempted;
    await attempted;
    if (attempted === this.#attempted && this.table) this.#dialog.close("show");
  }

  async #try(options: TableOptions): Promise<void> {
    this.trial?.abort();
    const trial = new AbortController();
    const { content } = this.#file;
    const { signal } = trial;
    this.trial = trial;
    this.options = options;
    this.table = undefined;
    this.#problem = undefined;
    this.#progress = undefined;
    this.#render();
    const onProgress = (share: number) => {
      this.#progress = share;
      this.#render();
    };
    try {
      this.#preview = await previewTable(content, { ...options, signal });
      this.#render();
      this.table = await readTable(content, { keep: [], ...options, signal, onProgress });
    } catch (error) {
      if (signal.aborted) return;
      this.#problem = error;
    }
    this.#render();
  }

  #renderKind({ kind }: Preview): TemplateResult {
    const labels = Object.entries(KINDS).map(([key, { label }]) => [key, label]);
    const kinds = {
      "": this.options.kind ? "Detect" : `Detect (${kind})`,
      ...Object.fromEntries(labels),
    };
    const onChange = (value: string) =>
      this.attempt(withKind(this.options, (value as Kind) || undefined));
    return html`<div class="choices"><label>The rows are ${select("The rows are", kinds, this.options.kind ?? "", onChange)}</label></div>
      <p>${KINDS[kind].needs}</p>`;
  }

  #renderTable(preview: Preview): TemplateResult {
    const { header, rows, kind } = preview;
    const shown = header.slice(0, MOST_COLUMNS);
    const role = (column: string) =>
      select(`Role of ${column}`, rolesOf(kind), roleOf(column, preview, this.options), (role) =>
        this.attempt(withRole(this.options, preview, column, role as Role)),
      );
    return html`<div class="preview" tabindex="0" role="group" aria-label="The first rows"><table>
      <thead><tr>${shown.map((column) => html`<th scope="col"><span title=${column}>${column}</span>${role(column)}</th>`)}</tr></thead>
      <tbody>${rows.slice(0, MOST_ROWS).map((row) => html`<tr>${shown.map((_, at) => html`<td>${row[at].slice(0, MOST_LETTERS)}</td>`)}</tr>`)}</tbody>
    </table></div>
    ${header.length > shown.length ? html`<p>The other ${header.length - shown.length} columns keep their roles.</p>` : nothing}`;
  }

  #renderChoices({ sheets, kind, columns }: Preview): TemplateResult {
    const { options } = this;
    const choice = (
      label: string,
      name: "dates" | "decimal" | "durationUnit" | "encoding",
      values: Record<string, string>,
    ) =>
      html`<label>${label} ${select(label, values, options[name] ?? "", (value) => this.attempt({ ...options, [name]: value || undefined }))}</label>`;
    const field = (
      label: string,
      name: "asOf" | "hold" | "maxGap" | "century",
      placeholder: string,
    ) =>
      html`<label>${label} <input type="text" placeholder=${placeholder} .value=${String(options[name] ?? "")}
        @change=${({ target }: { target: HTMLInputElement }) => this.attempt({ ...options, [name]: target.value.trim() || undefined })} /></label>`;
    // The rarer choices are offered once the reader has had cause to mention them.
    const told: (Note | PerdureError)[] = [
      Object(this.#problem),
      ...(this.table?.noteDetails ?? []),
    ];
    const isOffered = (name: keyof TableOptions) =>
      options[name] || told.some(({ option }) => option === name);
    const box = (label: string, name: "skipOrigin" | "keepMarked") =>
      isOffered(name)
        ? html`<label><input type="checkbox" .checked=${live(Boolean(options[name]))}
          @change=${() => this.attempt({ ...options, [name]: !options[name] || undefined })} /> ${label}</label>`
        : nothing;
    const names = { "": "Detect", ...Object.fromEntries(sheets.map((sheet) => [sheet, sheet])) };
    return html`<div class="choices">
      ${sheets.length > 1 ? html`<label>Sheet ${select("Sheet", names, options.sheet ?? "", (sheet) => this.attempt({ sheet: sheet || undefined }))}</label>` : nothing}
      ${choice("Times", "dates", DATES)}${choice("Decimal mark", "decimal", DECIMALS)}
      ${columns.duration !== null ? choice("Durations are in", "durationUnit", UNITS) : nothing}
      ${isOffered("encoding") ? choice("Encoding", "encoding", ENCODINGS) : nothing}
      ${isOffered("century") ? field("Two-digit years start in", "century", "1969") : nothing}
      ${columns.time === null && kind !== "tracks" ? field("Blank ends close on", "asOf", "the latest time") : nothing}
      ${kind === "tracks" ? field("Lost if silent for over", "maxGap", "five usual steps") : nothing}
      ${kind === "visits" && columns.time !== null ? field("A visit lasts", "hold", "the sampling step") : nothing}
      ${kind === "contacts" && columns.time !== null ? field("A contact lasts", "hold", "the sampling step") : nothing}
      ${box("Skip rows at 0, 0", "skipOrigin")}${box("Keep what the file marks as bad", "keepMarked")}
    </div>`;
  }

  #render(): void {
    const preview = this.#preview;
    const table = this.table;
    const waiting = html`<progress aria-label="Reading" value=${this.#progress ?? nothing}></progress>`;
    render(
      html`<h2 id="importer-title">Columns of ${this.#file.name}</h2>
        ${preview && [this.#renderKind(preview), this.#renderTable(preview), this.#renderChoices(preview)]}
        <div class="outcome" role="status">
          ${table ? html`<b>${tally(table)}.</b>${noteList(table.noteDetails)}` : this.#problem ? html`<p class="problem">${sentenceCase(plainly(this.#problem))}.</p>` : waiting}
        </div>
        <form method="dialog"><button value="">Cancel</button><button class="primary" ?disabled=${this.#problem !== undefined}
          @mousedown=${keepFocus} @click=${(event: Event) => this.#show(event)}>Show</button></form>`,
      this.#dialog,
    );
  }
}

/** Gives the chosen options and the table that they make, or nothing if the dialog was cancelled. */
export async function chooseColumns(
  file: { name: string; content: Content },
  options: TableOptions = {},
): Promise<{ columns: TableOptions; table: ReadTable } | undefined> {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  dialog.setAttribute("aria-labelledby", "importer-title");
  const importer = new Importer(dialog, file, options);
  importer.attempt(options);
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve));
  importer.trial?.abort();
  dialog.remove();
  const { options: columns, table } = importer;
  return dialog.returnValue === "show" && table ? { columns, table } : undefined;
}
