/** What every figure is made with: a place on the page, and controls. */
import { html, render, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { messageOf } from "../../api/error.ts";

/** Draws a page. It is marked `data-ready` afterwards, or says in `#problem` what went wrong. */
export async function start(draw: () => Promise<void>): Promise<void> {
  document.body.toggleAttribute("data-ready", false);
  try {
    await draw();
    document.body.toggleAttribute("data-ready", true);
  } catch (error) {
    (document.getElementById("problem") as HTMLElement).textContent =
      `The figures could not be drawn. Reload the page to try again. (${messageOf(error)})`;
  }
}

export type Update<State> = (change: Partial<State>) => void;

/** Draws into the element `#figure-ID`, and again at each update of its state. */
export function figure<State extends object>(
  id: string,
  first: State,
  draw: (state: State, update: Update<State>) => unknown,
): Update<State> {
  const place = document.getElementById(`figure-${id}`) as HTMLElement;
  let state = first;
  const update: Update<State> = (change) => {
    state = { ...state, ...change };
    render(draw(state, update), place);
  };
  update({});
  return update;
}

export interface Range {
  min?: number;
  max: number;
  step?: number;
  /** The text to show in place of the bare value. */
  text?: string;
  isDisabled?: boolean;
}

export function slider(
  label: string,
  value: number,
  { min = 0, max, step = 1, text, isDisabled }: Range,
  onInput: (value: number) => void,
): TemplateResult {
  return html`<label class="slider"><span>${label}</span>
    <input type="range" aria-label=${label} min=${min} max=${max} step=${step} .value=${live(String(value))} aria-valuetext=${text ?? value}
      ?disabled=${isDisabled} @input=${({ target }: { target: HTMLInputElement }) => onInput(target.valueAsNumber)} />
    <b aria-hidden="true">${text ?? value}</b></label>`;
}

/** A row of buttons of which one is pressed. */
export function options<Key>(
  label: string,
  all: { key: Key; text: string }[],
  chosen: Key | undefined,
  onChoose: (key: Key) => void,
): TemplateResult {
  return html`<div class="options" role="group" aria-label=${label}><span>${label}</span>
    ${all.map(({ key, text }) => html`<button type="button" aria-pressed=${key === chosen} @click=${() => onChoose(key)}>${text}</button>`)}</div>`;
}

/** What the figure shows, in words. */
export const reading = (words: unknown): TemplateResult =>
  html`<p class="reading" role="status">${words}</p>`;

/** Remembers what a slow function gave for each value of a slider. */
export function remembered<T>(work: (value: number) => T): (value: number) => T {
  const known = new Map<number, T>();
  return (value) => {
    if (!known.has(value)) known.set(value, work(value));
    return known.get(value) as T;
  };
}
