/** The sliders and the pickers, and what each sets. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { MetricName } from "../../api/types.ts";
import type { Slider } from "../data/queries.ts";
import type { Settings } from "../session/settings.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Language } from "../text/language.ts";
import { BARE, type Quantity, spellQuantity, type Unit } from "../text/units.ts";
import { type Grip, slider, textBox } from "./inputs.ts";
import {
  type AxesProps,
  axisPickers,
  colourPicker,
  edgePicker,
  metricPicker,
  patternPicker,
} from "./pickers.ts";
import { type SpectrumProps, spectrumChart } from "./spectrum.ts";
import { totalPicker } from "./total.ts";

/** The slider for `bridge` ends at this share of the one for tau. */
const BRIDGE_ROOM = 0.5;

/** A control is left out if its optional prop is. */
export interface ControlsProps {
  language: Language;
  settings: Omit<Settings, "window" | "time" | "selection" | "camera">;
  timeUnits: Unit[];
  lengthUnits: Unit[];
  offersRadius: boolean;
  offersEps: boolean;
  offersCells: boolean;
  offersGroups: boolean;
  maxGap?: Quantity;
  offersScores: boolean;
  /** If tau can apply to totals: the periods to offer for those. */
  periods?: Quantity[];
  spectrum?: SpectrumProps;
  metrics?: { chosen: MetricName; offered: MetricName[] };
  /** The columns to colour by. */
  columns?: string[];
  axes?: AxesProps;
  gripOf(slider: Slider): Grip;
  onChange(state: ViewState): void;
}

function common({ language, gripOf }: ControlsProps, id: Slider) {
  return { language, id, label: language.say(id), grip: gripOf(id) };
}

function tauSlider(props: ControlsProps): TemplateResult {
  const { language, settings, timeUnits, spectrum, periods, onChange } = props;
  return slider({
    ...common(props, "tau"),
    ...(periods && {
      label: language.say("tauBriefly"),
      extra: totalPicker(language, settings.total, periods, onChange),
    }),
    symbol: "τ",
    value: settings.tau,
    units: timeUnits,
    most: settings.mostTau,
    chart: spectrum && spectrumChart(spectrum, settings, language),
    onChange: (tau) => onChange({ tau: spellQuantity(tau) }),
  });
}

function epsSlider(props: ControlsProps): TemplateResult | undefined {
  if (!props.offersEps) return undefined;
  return slider({
    ...common(props, "eps"),
    symbol: "ε",
    value: { amount: props.settings.eps, unit: BARE[0] },
    units: BARE,
    most: 1,
    isLimit: true,
    onChange: ({ amount }) => props.onChange({ eps: amount }),
  });
}

function cellsBox({ language, settings: { cells }, onChange }: ControlsProps): TemplateResult {
  return html`<label class="check"><input id="cells" type="checkbox" .checked=${live(cells)}
    @change=${() => onChange({ cells: !cells })} />${language.say("showCells")}</label>`;
}

function radiusSlider(props: ControlsProps): TemplateResult {
  const { settings, lengthUnits, onChange } = props;
  return slider({
    ...common(props, "radius"),
    symbol: "r",
    value: settings.radius,
    units: lengthUnits,
    most: settings.mostRadius,
    onChange: (radius) => onChange({ radius: spellQuantity(radius) }),
  });
}

/** A contact list has no eps, so this slider takes the place of that one. */
function bridgeSlider(props: ControlsProps): TemplateResult {
  const { settings, timeUnits, onChange } = props;
  return slider({
    ...common(props, "bridge"),
    symbol: "↔",
    value: settings.bridge,
    units: timeUnits,
    most: Math.max(BRIDGE_ROOM * settings.mostTau, settings.bridge.amount),
    onChange: (bridge) => onChange({ bridge: spellQuantity(bridge) }),
  });
}

function secondSlider(props: ControlsProps): TemplateResult | undefined {
  return props.offersRadius ? epsSlider(props) : bridgeSlider(props);
}

function durationBox(
  props: ControlsProps,
  id: "bridge" | "maxGap" | "total",
  value: Quantity,
): TemplateResult {
  const { language, timeUnits, onChange } = props;
  const label = language.say(id);
  const type = (text: string) =>
    onChange({ [id]: spellQuantity(language.read(label, text, timeUnits, value.unit)) });
  return html`<div class="field"><label for="${id}-text">${label}</label>
    ${textBox({ id, label, text: language.editable(value), onChange: type })}</div>`;
}

/** The two sliders that a card keeps in sight. */
export function strip(props: ControlsProps): TemplateResult {
  const plain = { ...props, spectrum: undefined, periods: undefined };
  return html`<div class="strip" part="strip">${tauSlider(plain)}${secondSlider(plain)}</div>`;
}

/** The controls that few need. */
function rarer(props: ControlsProps): TemplateResult {
  const { language, settings, maxGap, metrics, columns, axes, onChange } = props;
  return html`${props.periods && typeof settings.total === "object" ? durationBox(props, "total", settings.total) : nothing}
    ${maxGap && html`<div class="two">${durationBox(props, "bridge", settings.bridge)}${durationBox(props, "maxGap", maxGap)}</div>`}
    ${metrics && metricPicker(language, metrics.chosen, metrics.offered, (metric) => onChange({ metric }))}
    <div class="two">${edgePicker(language, settings.edges, (edges) => onChange({ edges }))}
      ${columns && colourPicker(language, settings.colorBy, columns, (colorBy) => onChange({ colorBy }))}</div>
    ${axes && axisPickers(language, axes, (axes) => onChange({ axes }))}`;
}

/** What lies beneath the sliders and the patterns, and opens on demand. */
export interface Folds {
  chips: TemplateResult | undefined;
  /** The form that adds a condition, while it is open. */
  form: TemplateResult | undefined;
  /** What the engine says of the conditions. */
  notes: string[];
  /** In a card, whose controls are folded away already, nothing folds again. */
  more: { isOpen: boolean; onToggle(): void } | undefined;
}

/** All the controls, or in a card those that are not in its strip. */
export function controls(props: ControlsProps, folds: Folds, hasStrip: boolean): TemplateResult {
  const { language, settings, offersRadius, onChange } = props;
  const { chips, form, notes, more } = folds;
  return html`<div class="controls" part="controls">
    ${hasStrip ? props.periods && totalPicker(language, settings.total, props.periods, onChange) : html`${tauSlider(props)}${secondSlider(props)}`}
    ${props.offersCells && settings.eps > 0 ? cellsBox(props) : nothing}
    ${offersRadius ? radiusSlider(props) : nothing}
    ${patternPicker(language, settings.pattern, props, (pattern) => onChange({ pattern }))}
    <div class="folds">${chips}${more && html`<button type="button" id="more" aria-expanded=${more.isOpen} @click=${more.onToggle}>${language.say("moreControls")}</button>`}</div>
    ${notes.map((note) => html`<p class="hint" role="status">${note}</p>`)}${form}
    ${more?.isOpen === false ? nothing : rarer(props)}
  </div>`;
}
