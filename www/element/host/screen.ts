/** Renders the panels that the host has asked for and the data can fill, and frames them. */
import type { TemplateResult } from "lit-html";
import { NameSearch } from "../data/name-search.ts";
import { chipRow } from "../panels/chips.ts";
import { controls, type Folds, strip } from "../panels/controls.ts";
import { explanation } from "../panels/explanation.ts";
import { exportMenu } from "../panels/export-menu.ts";
import { type Contents, frame, type Popover } from "../panels/frame.ts";
import { switcher } from "../panels/inputs.ts";
import * as overlays from "../panels/overlays.ts";
import { ResultsPanel } from "../panels/results.ts";
import { emptiness, progress, status } from "../panels/status.ts";
import { TimelinePanel } from "../panels/timeline.ts";
import { chipsOf } from "../session/chips.ts";
import { emptinessOf, PAIRS_IN_TOTAL } from "../session/emptiness.ts";
import { formatsOf } from "../session/formats.ts";
import { attributionOf, layoutNoteOf, legendOf, scaleOf } from "../session/legend.ts";
import { isBehind, sentenceOf } from "../session/readings.ts";
import type { Session } from "../session/session.ts";
import type { ChartPanel } from "./chart-panel.ts";
import type { Adding, ConditionEditor } from "./condition-editor.ts";
import type { Controller } from "./controller.ts";
import type { Panel } from "./display.ts";
import { resultsProps } from "./list-props.ts";
import { type DemandListener, OnDemand } from "./on-demand.ts";
import * as props from "./panel-props.ts";
import type { Surroundings } from "./surroundings.ts";

const SIDE_PANELS: Panel[] = ["controls", "results", "export"];
/** The width of the timeline in a card's popover, in CSS pixels. */
const POPOVER_WIDTH = 300;

/** What the panels remember, such as a search or a scroll. It ends with its session. */
interface PanelMemory {
  results: ResultsPanel;
  timeline: TimelinePanel;
  names: NameSearch;
  editor: OnDemand<ConditionEditor>;
  adding: Adding;
  chart: OnDemand<ChartPanel>;
}

export class Screen {
  readonly #controller: Controller;
  readonly #onChange: () => void;
  readonly #memories = new WeakMap<Session, PanelMemory>();
  readonly #demands: DemandListener;
  readonly #together: OnDemand<typeof import("../panels/together.ts")>;
  #isPopoverOpen = false;
  #isMoreOpen = false;

  constructor(controller: Controller, onChange: () => void) {
    this.#controller = controller;
    this.#onChange = onChange;
    this.#demands = { loaded: onChange, failed: (error) => controller.report(error) };
    this.#together = new OnDemand(() => import("../panels/together.ts"), this.#demands);
  }

  readonly #isOn = (panel: Panel): boolean => this.#controller.display.panels.includes(panel);

  render({ isSmall, isNarrow }: Pick<Surroundings, "isSmall" | "isNarrow">): TemplateResult {
    const { session, loading, message, display } = this.#controller;
    const wantsSide = SIDE_PANELS.some(this.#isOn);
    const isCard = isSmall && wantsSide;
    const popover = isCard ? this.#popover() : undefined;
    return frame({
      contents: {
        ...(this.#isOn("status") && { status: this.#status(isCard), progress: this.#progress() }),
        ...(session && { ...this.#picture(session, isCard), ...this.#panels(session, isCard) }),
      },
      message,
      dismissal: { label: display.language.say("dismiss"), act: () => this.#controller.dismiss() },
      isNarrow,
      hasPlayhead: session?.state.settings.time !== undefined,
      hasSide: session !== undefined && wantsSide,
      popover,
      locale: display.language.locale,
      isSettled: !loading && (session?.isSettled ?? false),
      isIdle: !loading && (session?.isIdle ?? false) && this.#hasChart(session),
      onEscape: () => {
        if (session && this.#memoryFor(session).adding) this.#moveAdding(session, undefined);
        else if (session?.state.settings.selection) session.ask({ selection: null });
        else if (popover?.isOpen) popover.onToggle();
        else if (session?.dataset.moveTo) session.ask({ time: null });
      },
    });
  }

  #popover(): Popover {
    return {
      label: this.#controller.display.language.say("more"),
      isOpen: this.#isPopoverOpen,
      onToggle: () => {
        this.#isPopoverOpen = !this.#isPopoverOpen;
        this.#onChange();
      },
    };
  }

  #status(isCard: boolean): TemplateResult {
    const { loading, display, isLoadingOther } = this.#controller;
    const session = isLoadingOther ? undefined : this.#controller.session;
    return status({
      language: display.language,
      sentence: session && sentenceOf(session.state, isCard),
      whole: session && isCard ? sentenceOf(session.state) : undefined,
      note: session && !isCard ? this.#note(session) : undefined,
      isLoading: Boolean(loading ?? session),
      isStale: Boolean(loading || (session && isBehind(session.state))),
      isRestless: Boolean(
        session?.dataset.capabilities.isLive ||
          session?.state.isAtPresent ||
          session?.playback.isPlaying,
      ),
    });
  }

  /** The data's own note, and for tracks how to set them moving. */
  #note({ dataset, ranking, state }: Session): string {
    const canPlay =
      dataset.moveTo &&
      !dataset.loaded.live &&
      !state.settings.chart &&
      ranking.length > 0 &&
      this.#isOn("results") &&
      this.#isOn("timeline");
    const hint = canPlay && this.#controller.display.language.say("tracksHint");
    return [dataset.wording.note, hint].filter(Boolean).join(" ");
  }

  #progress(): TemplateResult | undefined {
    const { session, loading, exporting, display } = this.#controller;
    const shared = { language: display.language, onCancel: () => this.#controller.cancel() };
    const task = loading ?? exporting;
    if (task) return progress({ ...shared, work: task.work, share: task.share });
    const share = session?.linked.chanceProgress;
    if (share !== undefined) {
      const onCancel = () => session?.ask({ shuffles: null });
      return progress({ ...shared, work: "shuffling", share, onCancel });
    }
    if (session?.state.progress === undefined) return undefined;
    const suggestsEps = session.linked.epsWouldHelp.value;
    return progress({ ...shared, work: "counting", share: session.state.progress, suggestsEps });
  }

  #memoryFor(session: Session): PanelMemory {
    const known = this.#memories.get(session);
    if (known && known.names.dataset !== session.dataset)
      known.names = new NameSearch(session.dataset);
    if (known) return known;
    const loadEditor = async () => {
      const { ConditionEditor } = await import("./condition-editor.ts");
      const moveOn = (adding: Adding) => this.#moveAdding(session, adding);
      return new ConditionEditor(session, this.#demands, moveOn);
    };
    const loadChart = async () =>
      new (await import("./chart-panel.ts")).ChartPanel(session, this.#onChange);
    const memory: PanelMemory = {
      editor: new OnDemand(loadEditor, this.#demands),
      adding: undefined,
      chart: new OnDemand(loadChart, this.#demands),
      results: new ResultsPanel(this.#onChange),
      timeline: new TimelinePanel(this.#onChange),
      names: new NameSearch(session.dataset),
    };
    this.#memories.set(session, memory);
    return memory;
  }

  #moveAdding(session: Session, adding: Adding): void {
    const memory = this.#memoryFor(session);
    const root = session.scene.surface.getRootNode() as ShadowRoot;
    memory.adding = adding;
    memory.editor.value?.reset();
    // What had the focus is about to go.
    root.querySelector<HTMLElement>("#add-condition")?.focus({ preventScroll: true });
    if (adding === "drawing") {
      this.#isPopoverOpen = false;
      session.ask({ chart: null });
      session.scene.surface.scrollIntoView({ block: "nearest" });
    }
    this.#onChange();
  }

  #folds(session: Session, isCard: boolean): Folds {
    const { dataset } = session;
    const { language } = session.state.presentation;
    const { adding, editor } = this.#memoryFor(session);
    const chips = {
      language,
      chips: chipsOf(dataset, language),
      isAdding: adding !== undefined,
      onToggle: () => this.#moveAdding(session, adding ? undefined : "choosing"),
      onChange: session.ask,
    };
    const onToggle = () => {
      this.#isMoreOpen = !this.#isMoreOpen;
      this.#onChange();
    };
    return {
      chips: dataset.capabilities.canReopen ? chipRow(chips) : undefined,
      form: adding === "choosing" ? editor.value?.form() : undefined,
      notes: dataset.queries?.notes.map(({ plain }) => plain) ?? [],
      more: isCard ? undefined : { isOpen: this.#isMoreOpen, onToggle },
    };
  }

  /** Whether the chart is on screen, if one is wanted. */
  #hasChart(session: Session | undefined): boolean {
    return !session?.state.settings.chart || Boolean(this.#memoryFor(session).chart.value?.isReady);
  }

  #tabs({ state, ask }: Session): TemplateResult {
    const { dataset, settings, picture } = state;
    const { language } = state.presentation;
    const map = dataset.pointData.layout.kind === "network" ? "network" : "map";
    const keys = dataset.queries?.totals
      ? (["map", "matrix", "storyline"] as const)
      : (["map", "storyline"] as const);
    const options = keys.map((key) => ({ key, label: language.say(key === "map" ? map : key) }));
    const pairs = { ...PAIRS_IN_TOTAL, ...(picture?.summed && { total: undefined }) };
    return switcher(language.say("charts"), options, settings.chart ?? "map", (key) =>
      ask({ chart: key === "map" ? null : key, ...(key === "matrix" && pairs) }),
    );
  }

  /** The picture, and what lies over it. */
  #picture(session: Session, isCard: boolean): Contents {
    const { scene, state } = session;
    const { dataset, settings, picture, change, hover } = state;
    const { language } = state.presentation;
    const { readout, basemap, outlines } = this.#controller.display;
    scene.surface.setAttribute("aria-label", language.say("picture"));
    scene.camera.wheelNeedsCtrl = isCard;
    scene.setBasemap(basemap).catch((error) => this.#controller.report(error));
    scene.ground.set(outlines, (error) => this.#controller.report(error));
    const credit = attributionOf(state);
    const contents: Contents = {
      surface: scene.surface,
      attribution: credit ? overlays.attribution(credit) : undefined,
      tileNote: scene.lacksTiles ? overlays.tileNote(language) : undefined,
    };
    if (!picture) return contents;

    if (this.#isOn("controls") && dataset.capabilities.canSurvey)
      contents.tabs = this.#tabs(session);
    if (this.#isOn("status")) {
      const empty = emptinessOf(
        state,
        session.linked.best.value,
        session.linked.reachesInTotal.value,
      );
      contents.emptiness = empty && emptiness(empty, session.ask);
    }
    if (settings.chart) {
      return {
        ...contents,
        attribution: undefined,
        sheet: this.#memoryFor(session).chart.value?.render(),
      };
    }
    if (this.#isOn("zoom")) contents.zoom = overlays.zoomButtons(language, scene.camera);
    if (this.#isOn("tooltip") && hover) {
      contents.tooltip = overlays.tooltip(props.tooltipProps(session, picture, hover));
    }
    if (!this.#isOn("legend")) return contents;

    const scale = scaleOf(session);
    const note = layoutNoteOf(state);
    contents.layoutNote = note ? overlays.layoutNote(note) : undefined;
    contents.legend = overlays.legend(legendOf(session));
    contents.scale = scale && overlays.scaleBar(scale);
    if (settings.time !== undefined) {
      contents.clock = overlays.clock(language.time(settings.time, dataset.hasDates));
    }
    if (isCard && dataset.loaded.live) {
      // A live card's clock is always there, so it takes the corner, where it covers least.
      contents.readout = contents.clock;
      contents.clock = undefined;
    } else if (change && readout !== "none") {
      const isTimed = readout === "all";
      contents.readout = overlays.readout({
        language,
        change,
        isTimed,
        isStale: isBehind(state) || picture.total === undefined,
      });
    }
    return contents;
  }

  #panels(session: Session, isCard: boolean): Contents {
    const { dataset, settings, picture, presentation } = session.state;
    const memory = this.#memoryFor(session);
    const isSideShown = !isCard || this.#isPopoverOpen;
    const contents: Contents = {};
    if (this.#isOn("controls")) {
      const given = props.controlsProps(session);
      if (isCard) contents.strip = strip(given);
      if (isSideShown) contents.controls = controls(given, this.#folds(session, isCard), isCard);
      if (memory.adding === "drawing") contents.sketch = memory.editor.value?.sketch();
    }
    if (
      this.#isOn("timeline") &&
      dataset.capabilities.canSurvey &&
      settings.chart !== "matrix" &&
      isSideShown
    ) {
      const width = isCard ? POPOVER_WIDTH : session.scene.camera.width;
      contents.timeline = memory.timeline.render(props.timelineProps(session, width));
    }
    if (!picture) return contents;

    if (this.#isOn("explanation") && settings.selection) {
      contents.explanation = explanation(
        props.explanationProps(
          session,
          picture,
          settings.selection,
          this.#controller.meetingPanels,
        ),
      );
    }
    if (isCard && dataset.loaded.live) {
      const { language } = presentation;
      const plainNameOf = (row: number) => dataset.plainName(row, language);
      if (!session.state.isAtPresent) {
        contents.toPresent = overlays.toPresent(language, () => session.ask({ time: null }));
      } else if (this.#isOn("results") && !picture.summed) {
        const given = resultsProps(session, picture, memory.names, undefined);
        contents.together = this.#together.value?.together({ ...given, plainNameOf });
      }
    }
    if (!isSideShown) return contents;
    const save = this.#controller.saveAs.bind(this.#controller);
    const actions = this.#isOn("export")
      ? exportMenu(presentation.language, formatsOf(session.state), save)
      : undefined;
    const onClicked = () => {
      const { surface } = session.scene;
      surface.scrollIntoView({ block: "nearest" });
      if (!isCard || !dataset.moveTo) return;
      // The popover would hide the meeting as it plays.
      this.#isPopoverOpen = false;
      surface.focus();
    };
    contents.results = this.#isOn("results")
      ? memory.results.render({
          ...resultsProps(session, picture, memory.names, this.#controller.meetingPanels),
          actions,
          onClicked,
        })
      : actions;
    return contents;
  }
}
