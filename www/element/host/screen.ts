/** Renders the panels that the host has asked for and the data can fill, and frames them. */
import type { TemplateResult } from "lit-html";
import { NameSearch } from "../data/name-search.ts";
import { controls } from "../panels/controls.ts";
import { explanation } from "../panels/explanation.ts";
import { exportMenu } from "../panels/export-menu.ts";
import { type Contents, frame } from "../panels/frame.ts";
import { layoutNote, legend, readout, tooltip, zoomButtons } from "../panels/overlays.ts";
import { ResultsPanel } from "../panels/results.ts";
import { progress, status } from "../panels/status.ts";
import { TimelinePanel } from "../panels/timeline.ts";
import { formatsOf } from "../session/downloads.ts";
import { sentenceOf } from "../session/readings.ts";
import type { Session } from "../session/session.ts";
import type { Controller } from "./controller.ts";
import * as props from "./panel-props.ts";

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
type Panel = (typeof PANELS)[number];
type IsOn = (panel: Panel) => boolean;

const SIDE_PANELS: Panel[] = ["controls", "results", "export"];
/** From this eps up, raising it further is little help to a long count. */
const HELPFUL_EPS = 0.5;

/** What the panels remember, such as a search or a scroll. It ends with its session. */
interface Kept {
  results: ResultsPanel;
  timeline: TimelinePanel;
  names: NameSearch;
}

export class Screen {
  readonly #controller: Controller;
  readonly #onChange: () => void;
  readonly #kept = new WeakMap<Session, Kept>();

  constructor(controller: Controller, onChange: () => void) {
    this.#controller = controller;
    this.#onChange = onChange;
  }

  render(panels: readonly string[]): TemplateResult {
    const { session, loading, message } = this.#controller;
    const isOn: IsOn = (panel) => panels.includes(panel);
    return frame({
      contents: {
        ...(isOn("status") && { status: this.#status(), progress: this.#progress() }),
        ...(session && this.#contentsOf(session, isOn)),
      },
      message,
      hasSide: session !== undefined && SIDE_PANELS.some(isOn),
      isSettled: !loading && (session?.isSettled ?? false),
      isIdle: !loading && (session?.isIdle ?? false),
      onEscape: () => session?.state.settings.selection && session.ask({ selection: null }),
    });
  }

  #status(): TemplateResult {
    const { session, loading } = this.#controller;
    return status({
      sentence: session && sentenceOf(session.state),
      isLoading: Boolean(loading ?? session),
      isLive: session?.dataset.capabilities.isLive ?? false,
    });
  }

  #progress(): TemplateResult | undefined {
    const { session, loading, exporting } = this.#controller;
    const onCancel = () => this.#controller.cancel();
    const task = loading ?? exporting;
    if (task) return progress({ label: task.label, share: task.share, onCancel });
    if (session?.state.progress === undefined) return undefined;
    const suggestsEps = session.state.settings.eps < HELPFUL_EPS;
    return progress({ label: "Counting", share: session.state.progress, suggestsEps, onCancel });
  }

  #keptFor(session: Session): Kept {
    const kept = this.#kept.get(session) ?? {
      results: new ResultsPanel(this.#onChange),
      timeline: new TimelinePanel(this.#onChange),
      names: new NameSearch(session.dataset),
    };
    this.#kept.set(session, kept);
    return kept;
  }

  #contentsOf(session: Session, isOn: IsOn): Contents {
    const { dataset, settings, picture, hover } = session.state;
    const kept = this.#keptFor(session);
    const contents: Contents = { surface: session.scene.surface };
    if (isOn("controls")) contents.controls = controls(props.controlsProps(session));
    if (isOn("legend")) contents.layoutNote = layoutNote(props.layoutNoteProps(session));
    if (isOn("timeline") && dataset.capabilities.canSurvey) {
      contents.timeline = kept.timeline.render(props.timelineProps(session));
    }
    if (!picture) return contents;

    if (isOn("zoom")) contents.zoom = zoomButtons(session.scene.camera);
    if (isOn("legend")) {
      contents.legend = legend(props.legendProps(session, picture));
      contents.readout = readout(picture.change);
    }
    if (isOn("tooltip") && hover) {
      contents.tooltip = tooltip(props.tooltipProps(session, picture, hover));
    }
    if (isOn("explanation") && settings.selection) {
      contents.explanation = explanation(
        props.explanationProps(session, picture, settings.selection),
      );
    }
    const actions = isOn("export")
      ? exportMenu(formatsOf(dataset), (format) => this.#controller.saveAs(format))
      : undefined;
    contents.results = isOn("results")
      ? kept.results.render({ ...props.resultsProps(session, picture, kept.names), actions })
      : actions;
    return contents;
  }
}
