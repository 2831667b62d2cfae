/** The sliders and the pickers. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { messageOf } from "../../api/error.ts";
import type { MetricName, Pattern } from "../../api/types.ts";
import { KINDS, splitPattern } from "../text/patterns.ts";
import { parseQuantity, type Quantity, roundStep, showQuantity, tidy, type Unit } from "../text/units.ts";

export interface Slider extends Quantity {
  id: string;
  symbol: string;
  label: string;
  units: Unit[];
  /** Where the slider ends. A larger value can be typed, unless this `isLimit`. */
  most: number;
  isLimit?: boolean;
  chart?: TemplateResult;
  onChange(value: Quantity): void;
}

/** A box whose text is refused, with the reason, if `onChange` throws. */
export function textBox(
  id: string,
  label: string,
  text: string,
  onChange: (text: string) => void,
): TemplateResult {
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

export function slider(spec: Slider): TemplateResult {
  const { id, symbol, label, amount, unit, units, most, isLimit, chart, onChange } = spec;
  const step = roundStep(most / unit.size / 100);
  const slide = ({ target }: { target: HTMLInputElement }) =>
    onChange({ amount: tidy(target.valueAsNumber * unit.size), unit });
  const type = (text: string) => {
    const typed = parseQuantity(symbol, text, units, unit);
    if (isLimit && typed.amount > most) throw new Error(`${symbol} is at most ${most}`);
    onChange(typed);
  };
  const text = showQuantity(amount, unit, 8);
  return html`<div class="slider">
    <label for=${id}><var>${symbol}</var> ${label}</label>
    ${textBox(id, `${symbol} as text`, text, type)}
    ${chart}
    <input id=${id} type="range" min="0" max=${tidy(Math.floor(tidy(most / unit.size / step)) * step)} step=${step}
      aria-valuetext=${text} .value=${live(String(tidy(amount / unit.size)))} @input=${slide} />
  </div>`;
}

interface Parameter {
  label: string;
  least: number;
  most: number;
  step?: number | "any";
}

export type Options = [key: string, label: string][];

/** A labelled list, with whatever goes `beside` it. */
export function choice(
  [id, label]: [string, string],
  options: Options,
  key: string,
  onChange: (key: string) => void,
  beside?: unknown,
): TemplateResult {
  return html`<div class="picker">
    <label for=${id}>${label}</label>
    <select id=${id} @change=${({ target }: { target: HTMLSelectElement }) => onChange(target.value)}>
      ${options.map(([option, text]) => html`<option value=${option} .selected=${live(option === key)}>${text}</option>`)}
    </select>
    ${beside}
  </div>`;
}

/** A choice such as `clique:4`: a list of kinds, and a box for the number if the kind has one. */
function picker(
  [id, label]: [string, string],
  options: Options,
  [key, value]: [string, number],
  parameter: Parameter | undefined,
  onChange: (key: string, value: number | undefined) => void,
): TemplateResult {
  const count = ({ target }: { target: HTMLInputElement }) => {
    if (target.reportValidity()) onChange(key, target.valueAsNumber);
  };
  const box = (
    box: Parameter,
  ) => html`<input id="${id}-number" type="number" required aria-label=${box.label} title=${box.label}
    min=${box.least} max=${box.most} step=${box.step ?? 1} .value=${String(value)} @change=${count} />`;
  return choice(
    [id, label],
    options,
    key,
    (key) => onChange(key, undefined),
    parameter ? box(parameter) : nothing,
  );
}

export function patternPicker(
  pattern: Pattern,
  hasPairs: boolean,
  onChange: (pattern: Pattern) => void,
): TemplateResult {
  const { key, kind, size } = splitPattern(pattern);
  const options = Object.entries(KINDS)
    .filter(([, kind]) => hasPairs || !kind.score)
    .map(([key, { label }]): [string, string] => [key, label]);
  return picker(["pattern", "Pattern"], options, [key, size], kind.parameter, (key, value) => {
    const { parameter } = KINDS[key];
    const kept = parameter === kind.parameter ? size : parameter?.first;
    onChange((parameter ? key + (value ?? kept) : key) as Pattern);
  });
}

export function metricPicker(
  metric: MetricName,
  offered: MetricName[],
  onChange: (metric: MetricName) => void,
): TemplateResult {
  const keyOf = (name: string) => name.split(":")[0];
  const options = offered
    .map(keyOf)
    .map((key): [string, string] => [key, key[0].toUpperCase() + key.slice(1)]);
  const [key, power] = metric.split(":");
  const parameter = power
    ? ({ label: "Power p", least: 1, most: 100, step: "any" } as const)
    : undefined;
  return picker(["metric", "Metric"], options, [key, Number(power)], parameter, (key, value) =>
    onChange(
      value ? `minkowski:${value}` : (offered.find((name) => keyOf(name) === key) as MetricName),
    ),
  );
}
