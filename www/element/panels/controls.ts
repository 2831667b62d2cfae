/** The sliders and the pickers, and what each sets. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { MetricName } from "../../api/types.ts";
import type { Settings } from "../session/settings.ts";
import type { Spectrum } from "../session/spectrum.ts";
import type { ViewState } from "../session/view-state.ts";
import { BARE, spellQuantity, type Unit } from "../text/units.ts";
import { slider } from "./inputs.ts";
import {
  type AxesProps,
  axisPickers,
  colourPicker,
  metricPicker,
  patternPicker,
} from "./pickers.ts";
import { spectrumChart } from "./spectrum.ts";

/** A control is left out if the part for it is. */
export interface ControlsProps {
  settings: Omit<Settings, "window" | "time" | "selection" | "camera">;
  timeUnits: Unit[];
  lengthUnits: Unit[];
  offersEps: boolean;
  offersScores: boolean;
  spectrum?: Spectrum;
  metrics?: { chosen: MetricName; offered: MetricName[] };
  /** The columns to colour by. */
  columns?: string[];
  axes?: AxesProps;
  onChange(state: ViewState): void;
}

function tauSlider({ settings, timeUnits, spectrum, onChange }: ControlsProps): TemplateResult {
  return slider({
    id: "tau",
    symbol: "τ",
    label: "together at least",
    value: settings.tau,
    units: timeUnits,
    most: settings.mostTau,
    chart: spectrum && spectrumChart(spectrum, settings.tau.amount / settings.mostTau),
    onChange: (tau) => onChange({ tau: spellQuantity(tau) }),
  });
}

function epsSlider({ settings: { eps, cells }, onChange }: ControlsProps): TemplateResult {
  const input = slider({
    id: "eps",
    symbol: "ε",
    label: "leeway on distance",
    value: { amount: eps, unit: BARE[0] },
    units: BARE,
    most: 1,
    isLimit: true,
    onChange: ({ amount }) => onChange({ eps: amount }),
  });
  const check = html`<label class="check"><input id="cells" type="checkbox" .checked=${live(cells)}
    @change=${() => onChange({ cells: !cells })} />Show the cells that ε makes</label>`;
  return html`${input}${eps > 0 ? check : nothing}`;
}

function radiusSlider({ settings, lengthUnits, onChange }: ControlsProps): TemplateResult {
  return slider({
    id: "radius",
    symbol: "r",
    label: "within",
    value: settings.radius,
    units: lengthUnits,
    most: settings.mostRadius,
    onChange: (radius) => onChange({ radius: spellQuantity(radius) }),
  });
}

export function controls(props: ControlsProps): TemplateResult {
  const { settings, offersEps, offersScores, metrics, columns, axes, onChange } = props;
  return html`<div class="controls" part="controls">
    ${tauSlider(props)}
    ${offersEps ? epsSlider(props) : nothing}
    ${radiusSlider(props)}
    ${patternPicker(settings.pattern, offersScores, (pattern) => onChange({ pattern }))}
    ${metrics && metricPicker(metrics.chosen, metrics.offered, (metric) => onChange({ metric }))}
    ${columns && colourPicker(settings.colorBy, columns, (colorBy) => onChange({ colorBy }))}
    ${axes && axisPickers(axes, (axes) => onChange({ axes }))}
  </div>`;
}
