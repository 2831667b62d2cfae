/** The kinds of input that the panels are made of. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { messageOf } from "../../api/error.ts";
import type { Language } from "../text/language.ts";
import { type Quantity, roundStep, tidy, type Unit } from "../text/units.ts";

/** A slider has at least this many steps, of a round size. */
const SLIDER_STEPS = 100;

export interface TextBoxProps {
  id: string;
  label: string;
  text: string;
  /** If it throws, the text is refused with the reason. */
  onChange(text: string): void;
}

export function textBox({ id, label, text, onChange }: TextBoxProps): TemplateResult {
  const type = ({ target }: { target: HTMLInputElement }) => {
    try {
      onChange(target.value);
    } catch (error) {
      target.setCustomValidity(messageOf(error));
      target.reportValidity();
    }
  };
  const clear = ({ target }: { target: HTMLInputElement }) => target.setCustomValidity("");
  const leave = (event: { target: HTMLInputElement }) => {
    if (!event.target.validity.valid) event.target.value = text;
    clear(event);
  };
  return html`<input id="${id}-text" type="text" aria-label=${label} autocomplete="off" spellcheck="false"
    .value=${text} @input=${clear} @change=${type} @blur=${leave} />`;
}

/** What a hand does to a slider, besides moving it. */
export interface Grip {
  /** The slider has the pointer or the focus, and may be about to move. */
  take(): void;
  leave(): void;
  press(): void;
  release(): void;
}

export interface SliderProps {
  language: Language;
  grip: Grip;
  id: string;
  symbol: string;
  label: string;
  value: Quantity;
  units: Unit[];
  /** Where the slider ends. A larger value can be typed, unless this `isLimit`. */
  most: number;
  isLimit?: boolean;
  chart?: TemplateResult;
  /** Goes beside the box. */
  extra?: TemplateResult;
  onChange(value: Quantity): void;
}

export function slider(props: SliderProps): TemplateResult {
  const { language, grip, id, symbol, label, units, most, isLimit, chart, onChange } = props;
  const { amount, unit } = props.value;
  const step = roundStep(most / unit.size / SLIDER_STEPS);
  const end = tidy(Math.floor(tidy(most / unit.size / step)) * step);
  const slide = ({ target }: { target: HTMLInputElement }) =>
    onChange({ amount: tidy(target.valueAsNumber * unit.size), unit });
  const type = (text: string) => {
    const typed = language.read(symbol, text, units, unit);
    if (isLimit && typed.amount > most) throw new Error(language.say("atMost", { symbol, most }));
    onChange(typed);
  };
  const press = () => {
    grip.press();
    grip.take();
  };
  const text = language.editable(props.value);
  // The box is as wide as any text of a drag, or the track would move under the hand.
  const longest = language.editable({ amount: tidy((end - step) * unit.size), unit });
  const letters = Math.max(text.length, longest.length);
  return html`<div class="slider" data-for=${id} ?data-extra=${props.extra} .style=${`--_letters: ${letters}`}>
    <label for=${id}><var>${symbol}</var> <span>${label}</span></label>
    ${textBox({ id, label: language.say("asText", { symbol }), text, onChange: type })}
    ${props.extra}${chart}
    <input id=${id} type="range" min="0" max=${end} step=${step}
      aria-valuetext=${text} .value=${live(String(tidy(amount / unit.size)))} @input=${slide}
      @pointerdown=${press} @pointerup=${grip.release} @pointercancel=${grip.release} @focus=${grip.take} @blur=${grip.leave} />
  </div>`;
}

export interface NumberBoxProps {
  label: string;
  value: number;
  least: number;
  most: number;
  step: number | "any";
  onChange(value: number): void;
}

function numberBox(id: string, props: NumberBoxProps): TemplateResult {
  const { label, value, least, most, step, onChange } = props;
  const change = ({ target }: { target: HTMLInputElement }) => {
    if (target.reportValidity()) onChange(target.valueAsNumber);
  };
  return html`<input id="${id}-number" type="number" required aria-label=${label} title=${label}
    min=${least} max=${most} step=${step} .value=${String(value)} @change=${change} />`;
}

export interface Option<Key extends string = string> {
  key: Key;
  label: string;
}

/** A row of buttons, of which one at most is pressed. */
export function switcher<Key extends string>(
  label: string,
  options: Option<Key>[],
  chosen: Key,
  onChange: (key: Key) => void,
): TemplateResult {
  const button = ({ key, label }: Option<Key>) =>
    html`<button type="button" aria-pressed=${key === chosen} @click=${() => onChange(key)}>${label}</button>`;
  return html`<div class="switcher" role="group" aria-label=${label}>${options.map(button)}</div>`;
}

export interface PickerProps<Key extends string> {
  id: string;
  label: string;
  options: Option<Key>[];
  chosen: Key;
  /** For a choice such as `clique:4`, the box for its number. */
  number?: NumberBoxProps;
  onChange(key: Key): void;
}

export function picker<Key extends string>(props: PickerProps<Key>): TemplateResult {
  const { id, label, options, chosen, number, onChange } = props;
  const option = ({ key, label }: Option) =>
    html`<option value=${key} .selected=${live(key === chosen)}>${label}</option>`;
  return html`<div class="picker">
    <label for=${id}>${label}</label>
    <select id=${id} @change=${({ target }: { target: HTMLSelectElement }) => onChange(target.value as Key)}>
      ${options.map(option)}
    </select>
    ${number ? numberBox(id, number) : nothing}
  </div>`;
}
