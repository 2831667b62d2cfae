/** What the marks of a figure mean. */
import { html, type TemplateResult } from "lit-html";

export interface KeyEntry {
  /** The CSS classes of the sample, if there is one. */
  mark?: string;
  label: string;
}

export const key = (entries: KeyEntry[]): TemplateResult =>
  html`<ul class="key">${entries.map(({ mark = "", label }) => html`<li class=${mark}>${label}</li>`)}</ul>`;
