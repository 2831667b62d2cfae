/** How the element is laid out, and what its controls set. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { BY_PATTERNS } from "../session/colouring.ts";
import { choice, metricPicker, type Options, patternPicker, slider } from "./inputs.ts";
import { FORMATS, formatsOf, saveAs, type ViewFormat } from "../session/downloads.ts";
import { explanation } from "./explanation.ts";
import type { Controller } from "../host/controller.ts";
import { layoutNote, legend, progress, readout, tooltip, zoomButtons } from "./overlays.ts";
import type { Session } from "../session/session.ts";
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

function axisPickers({ dataset: { data, axes }, host }: Session): TemplateResult {
  const names = data.columns?.coords.length === data.dim ? data.columns.coords : [];
  const options = Array.from(
    { length: Math.min(data.dim, MOST_OPTIONS) },
    (_, axis): Options[0] => [String(axis), names[axis] ?? `Coordinate ${axis + 1}`],
  );
  const across = (key: string) =>
    host.ask({ axes: key === "" ? null : [Number(key), axes?.[1] ?? Number(key === "0")] });
  return html`${choice(["across", "Across"], [["", "Principal components"], ...options], String(axes?.[0] ?? ""), across)}
    ${axes && choice(["up", "Up"], options, String(axes[1]), (key) => host.ask({ axes: [axes[0], Number(key)] }))}`;
}

function controls(session: Session): TemplateResult {
  const { dataset, queryControls, host, graph, colouring, cells } = session;
  const { tau, radius, eps, mostTau, mostRadius } = queryControls;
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
      chart: graph && session.spectrum.render(tau.amount / mostTau),
      onChange: (tau) => host.ask({ tau: spellQuantity(tau) }),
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
        onChange: ({ amount }) => host.ask({ eps: amount }),
      })
    }
    ${
      graph && eps > 0
        ? html`<label class="check"><input id="cells" type="checkbox" .checked=${live(cells.isOn)}
      @change=${() => host.ask({ cells: !cells.isOn })} />Show the cells that ε makes</label>`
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
      onChange: (radius) => host.ask({ radius: spellQuantity(radius) }),
    })}
    ${patternPicker(queryControls.pattern, graph !== undefined, (pattern) => host.ask({ pattern }))}
    ${graph && dataset.metrics.length > 1 ? metricPicker(dataset.metric, dataset.metrics, (metric) => host.ask({ metric })) : nothing}
    ${graph && choice(["colour", "Points"], colours, colouring.by ?? "", (key) => host.ask({ colorBy: key || null }))}
    ${graph && dataset.data.dim > 2 ? axisPickers(session) : nothing}
  </div>`;
}

function exportMenu(controller: Controller, session: Session): TemplateResult {
  const save = (format: ViewFormat) =>
    controller
      .run("exporting", "Exporting", (call) => saveAs(session, format, call))
      .catch((error) => controller.report(error));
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
      ${formatsOf(session).map((format) => html`<button type="button" class="row" @click=${() => save(format)}>${FORMATS[format].label}</button>`)}
      <slot name="export"></slot>
    </div>
  </details>`;
}

export function template(controller: Controller, panels: readonly string[]): TemplateResult {
  const { session, loading, message } = controller;
  const [picture, sentence] = [session?.picture, session?.sentence];
  const panel = (name: Panel, content: () => unknown) =>
    panels.includes(name) ? content() : nothing;
  const status = () =>
    html`<p class="status" part="status" role="status" aria-live=${session && !session.graph ? "off" : "polite"}>${
      sentence
        ? html`<b>${sentence.subject}</b> ${sentence.predicate} <span class="caveat">${sentence.caveat}</span>`
        : loading || session
          ? "Loading…"
          : "No data yet."
    }</p>`;
  const menu = session && picture && panel("export", () => exportMenu(controller, session));
  const hasSide =
    session && (["controls", "results", "export"] as const).some((name) => panels.includes(name));
  const deselect = ({ key }: KeyboardEvent) =>
    key === "Escape" && session?.selector.selection && controller.ask({ selection: null });
  return html`<div class="frame" ?data-settled=${session?.isSettled && !loading} ?data-idle=${session?.isIdle && !loading} @keydown=${deselect}>
    <div class="head">${panel("status", status)}<p class="error" part="error" role="alert">${message}</p></div>
    <div class="stage" part="stage">
      ${session?.scene.surface}
      <div class="edge upper">${panel("status", () => progress(controller))}${session && panel("legend", () => layoutNote(session.dataset))}</div>
      ${
        session &&
        picture &&
        html`${panel("zoom", () => zoomButtons(session.scene.camera))}
        <div class="edge">${panel("legend", () => [legend(session, picture), readout(picture)])}</div>
        ${panel("tooltip", () => session.selector.hover && tooltip(session.selector.hover, session, picture))}`
      }
    </div>
    ${
      hasSide
        ? html`<div class="side" part="side">
      ${panel("controls", () => controls(session))}
      ${picture && (panels.includes("results") ? session.results.render(menu) : menu)}
    </div>`
        : nothing
    }
    ${session && panel("explanation", () => explanation(session))}
    ${session?.graph && panel("timeline", () => session.timeline.render())}
  </div>`;
}
