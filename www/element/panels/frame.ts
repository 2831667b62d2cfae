/** How the element is laid out, and what its controls set. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { BY_PATTERNS } from "../session/colouring.ts";
import { choice, metricPicker, type Options, patternPicker, slider } from "./inputs.ts";
import { FORMATS, formatsOf, saveAs, type ViewFormat } from "../session/downloads.ts";
import { explanation } from "./explanation.ts";
import type { Explorer } from "../host/controller.ts";
import { layoutNote, legend, progress, readout, tooltip, zoomButtons } from "./overlays.ts";
import type { Show } from "../session/session.ts";
import { BARE, spellQuantity } from "../text/units.ts";

export const PANELS = [
  "status",
  "controls",
  "results",
  "export",
  "timeline",
  "explanation",
  "legend",
  "zoom",
  "tooltip",
] as const;
export type Panel = (typeof PANELS)[number];

/** A list offers no more columns or coordinates than this. */
const MOST_OPTIONS = 200;

function axisPickers({ dataset: { data, axes }, stage }: Show): TemplateResult {
  const names = data.columns?.coords.length === data.dim ? data.columns.coords : [];
  const options = Array.from(
    { length: Math.min(data.dim, MOST_OPTIONS) },
    (_, axis): Options[0] => [String(axis), names[axis] ?? `Coordinate ${axis + 1}`],
  );
  const across = (key: string) =>
    stage.ask({ axes: key === "" ? null : [Number(key), axes?.[1] ?? Number(key === "0")] });
  return html`${choice(["across", "Across"], [["", "Principal components"], ...options], String(axes?.[0] ?? ""), across)}
    ${axes && choice(["up", "Up"], options, String(axes[1]), (key) => stage.ask({ axes: [axes[0], Number(key)] }))}`;
}

function controls(show: Show): TemplateResult {
  const { dataset, dials, stage, graph, colouring, cells } = show;
  const { tau, radius, eps, mostTau, mostRadius } = dials;
  const colours: Options = [
    ["", "Plain"],
    [BY_PATTERNS, "By number of patterns"],
    ...colouring.columns.slice(0, MOST_OPTIONS).map((name): Options[0] => [name, `By ${name}`]),
  ];
  return html`<div class="controls" part="controls">
    ${slider({
      ...{
        id: "tau",
        symbol: "τ",
        label: "together at least",
        ...tau,
        units: dataset.timeUnits,
        most: mostTau,
      },
      chart: graph && show.spectrum.render(tau.amount / mostTau),
      onChange: (tau) => stage.ask({ tau: spellQuantity(tau) }),
    })}
    ${
      graph &&
      slider({
        ...{
          id: "eps",
          symbol: "ε",
          label: "leeway on distance",
          amount: eps,
          unit: BARE[0],
          units: BARE,
          most: 1,
          isLimit: true,
        },
        onChange: ({ amount }) => stage.ask({ eps: amount }),
      })
    }
    ${
      graph && eps > 0
        ? html`<label class="check"><input id="cells" type="checkbox" .checked=${live(cells.isOn)}
      @change=${() => stage.ask({ cells: !cells.isOn })} />Show the cells that ε makes</label>`
        : nothing
    }
    ${slider({
      ...{
        id: "radius",
        symbol: "r",
        label: "within",
        ...radius,
        units: dataset.lengthUnits,
        most: mostRadius,
      },
      onChange: (radius) => stage.ask({ radius: spellQuantity(radius) }),
    })}
    ${patternPicker(dials.pattern, graph !== undefined, (pattern) => stage.ask({ pattern }))}
    ${graph && dataset.metrics.length > 1 ? metricPicker(dataset.metric, dataset.metrics, (metric) => stage.ask({ metric })) : nothing}
    ${graph && choice(["colour", "Points"], colours, colouring.by ?? "", (key) => stage.ask({ colorBy: key || null }))}
    ${graph && dataset.data.dim > 2 ? axisPickers(show) : nothing}
  </div>`;
}

function exportMenu(explorer: Explorer, show: Show): TemplateResult {
  const save = (format: ViewFormat) =>
    explorer
      .run("exporting", "Exporting", (call) => saveAs(show, format, call))
      .catch((error) => explorer.report(error));
  const close = ({ currentTarget }: Event) => {
    const menu = (currentTarget as Element).closest("details");
    menu?.removeAttribute("open");
    menu?.querySelector("summary")?.focus();
  };
  const leave = (event: FocusEvent) => {
    const menu = event.currentTarget as HTMLDetailsElement;
    const next = event.relatedTarget as Element | null;
    // With no next focus, as when Safari clicks a button, the pointer says where the user is.
    if (next ? !menu.contains(next) && next.slot !== "export" : !menu.matches(":hover"))
      menu.open = false;
  };
  return html`<details class="export" part="export" @focusout=${leave} @keydown=${(event: KeyboardEvent) => event.key === "Escape" && close(event)}>
    <summary>Export</summary>
    <div class="menu card" @click=${close}>
      ${formatsOf(show).map((format) => html`<button type="button" class="row" @click=${() => save(format)}>${FORMATS[format].label}</button>`)}
      <slot name="export"></slot>
    </div>
  </details>`;
}

export function template(explorer: Explorer, panels: readonly string[]): TemplateResult {
  const { show, loading, message } = explorer;
  const [picture, sentence] = [show?.picture, show?.sentence];
  const panel = (name: Panel, content: () => unknown) =>
    panels.includes(name) ? content() : nothing;
  const status = () =>
    html`<p class="status" part="status" role="status" aria-live=${show && !show.graph ? "off" : "polite"}>${
      sentence
        ? html`<b>${sentence.subject}</b> ${sentence.predicate} <span class="caveat">${sentence.caveat}</span>`
        : loading || show
          ? "Loading…"
          : "No data yet."
    }</p>`;
  const menu = show && picture && panel("export", () => exportMenu(explorer, show));
  const hasSide =
    show && (["controls", "results", "export"] as const).some((name) => panels.includes(name));
  const deselect = ({ key }: KeyboardEvent) =>
    key === "Escape" && show?.attention.selection && explorer.ask({ selection: null });
  return html`<div class="frame" ?data-settled=${show?.isSettled && !loading} ?data-idle=${show?.isIdle && !loading} @keydown=${deselect}>
    <div class="head">${panel("status", status)}<p class="error" part="error" role="alert">${message}</p></div>
    <div class="stage" part="stage">
      ${show?.scene.surface}
      <div class="edge upper">${panel("status", () => progress(explorer))}${show && panel("legend", () => layoutNote(show.dataset))}</div>
      ${
        show &&
        picture &&
        html`${panel("zoom", () => zoomButtons(show.scene.camera))}
        <div class="edge">${panel("legend", () => [legend(show, picture), readout(picture)])}</div>
        ${panel("tooltip", () => show.attention.hover && tooltip(show.attention.hover, show, picture))}`
      }
    </div>
    ${
      hasSide
        ? html`<div class="side" part="side">
      ${panel("controls", () => controls(show))}
      ${picture && (panels.includes("results") ? show.results.render(menu) : menu)}
    </div>`
        : nothing
    }
    ${show && panel("explanation", () => explanation(show))}
    ${show?.graph && panel("timeline", () => show.timeline.render())}
  </div>`;
}
