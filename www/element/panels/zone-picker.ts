/** The choice of the time zone in which dates are shown. */
import { html, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { live } from "lit-html/directives/live.js";
import type { Language } from "../text/language.ts";
import { localZone } from "../text/zone.ts";

/** UTC and the device's own zone come first, with any other that is in force and has no entry. */
function options(chosen: string, language: Language): TemplateResult {
  const all = Intl.supportedValuesOf("timeZone");
  const first = new Set(["UTC", localZone(), ...(all.includes(chosen) ? [] : [chosen])]);
  const option = (name: string) =>
    html`<option value=${name} .selected=${live(name === chosen)}>${name.replace(/^[-+]/, "UTC$&").replaceAll("_", " ")}</option>`;
  return html`${[...first].map(option)}
    <optgroup label=${language.say("otherZones")}>${all.filter((name) => !first.has(name)).map(option)}</optgroup>`;
}

export function zonePicker(language: Language, onChange: (name: string) => void): TemplateResult {
  const { name } = language.zone;
  const chosen = name === "local" ? localZone() : name;
  const label = language.say("timeZone");
  return html`<select id="zone" aria-label=${label} title=${label}
    @change=${({ target }: { target: HTMLSelectElement }) => onChange(target.value)}>${guard([language], () => options(chosen, language))}</select>`;
}
