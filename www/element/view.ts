/** `<perdure-view>`: it holds the state, and wires the controls, the worker and the picture. */
import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { type DeltaArrays, toDelta } from "../api/batch.ts";
import { messageOf, PerdureError } from "../api/error.ts";
import type { MetricName, Pattern } from "../api/types.ts";
import { readTable } from "../api/worker.ts";
import { Scene } from "../render/scene.ts";
import { metricPicker, patternPicker, slider } from "./controls.ts";
import { Dataset, type ViewData, type Wording } from "./dataset.ts";
import { Follower, type Picture } from "./follower.ts";
import { type Hover, layoutNote, leaderList, legend, readout, tooltip } from "./panels.ts";
import { describe } from "./sentence.ts";
import { type Asked, Session } from "./session.ts";
import { Spectrum } from "./spectrum.ts";
import { styles } from "./styles.ts";
import { BARE, type Quantity } from "./units.ts";

export type LoadOptions = Asked & { wording?: Wording };

const SETTINGS = ["pattern", "metric", "radius", "tau", "eps"] as const;

async function download(url: string, signal: AbortSignal): Promise<Blob> {
  try {
    const response = await fetch(url, { signal });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return await response.blob();
  } catch (cause) {
    throw new PerdureError("load_failed", `could not load ${url}: ${messageOf(cause)}`, { cause });
  }
}

export class PerdureView extends LitElement {
  static override styles = styles;
  static override properties = {
    src: {},
    pattern: {},
    metric: {},
    radius: {},
    tau: {},
    eps: { type: Number },
  };

  /** The URL of a file to show. */
  declare src?: string;
  declare pattern?: Pattern;
  declare metric?: MetricName;
  /** Text takes a unit, as in `250km`. A number is in metres, or in the coordinates' own unit. */
  declare radius?: string | number;
  /** Text takes a unit, as in `14y`. A number is in milliseconds, or in the times' own unit. */
  declare tau?: string | number;
  declare eps?: number;

  #scene: Scene | undefined;
  #session: Session | undefined;
  #follower: Follower | undefined;
  #spectrum = new Spectrum();
  #picture: Picture | undefined;
  #hover: Hover | undefined;
  #loading: AbortController | undefined;
  /** How far long work has come, if there is any. */
  #progress: number | undefined;
  #isSettled = false;
  #error = "";
  /** What to show again if the element is put back in a document. */
  #resume: (() => Promise<void>) | undefined;
  readonly #scheme = globalThis.matchMedia?.("(prefers-color-scheme: dark)");
  readonly #restyle = () => this.#scene?.restyle();

  /**
   * Shows other data: a URL, a file, or points such as `readTable` gives. Settings that are left
   * out start at values that suit the data. If it fails, the present data stays.
   */
  load(
    source: string | URL | Blob | ViewData,
    { wording = {}, ...asked }: LoadOptions = {},
  ): Promise<void> {
    return this.#open(asked, async (signal) => {
      const isLink = typeof source === "string" || source instanceof URL;
      const content = isLink ? await download(String(source), signal) : source;
      return new Dataset(
        content instanceof Blob ? await readTable(content, { signal }) : content,
        wording,
      );
    });
  }

  async #open(
    asked: Asked,
    prepare: (signal: AbortSignal) => Promise<Dataset> | Dataset,
  ): Promise<void> {
    this.#loading?.abort();
    const loading = new AbortController();
    this.#loading = loading;
    this.requestUpdate();
    try {
      const session = await Session.open(await prepare(loading.signal), asked, {
        signal: loading.signal,
      });
      if (loading.signal.aborted) void session.graph.free();
      else this.#start(session);
    } catch (error) {
      if (!loading.signal.aborted) throw error;
    } finally {
      if (this.#loading === loading) this.#loading = undefined;
      this.requestUpdate();
    }
  }

  #start(session: Session): void {
    const scene = this.#scene ?? this.#makeScene();
    if (session.dataset !== this.#session?.dataset) scene.setGround(session.dataset.ground);
    this.#stop();
    [this.#session, this.#spectrum] = [session, new Spectrum()];
    this.#follower = new Follower(session.graph, session.dataset, scene, {
      picture: (picture, delta) => this.#show(picture, delta),
      progress: (share) => this.#report(share),
      error: (error) => this.#fail(error),
    });
    this.#follow();
  }

  #stop(): void {
    this.#follower?.close();
    this.#spectrum.cancel();
    void this.#session?.graph.free();
    this.#session = this.#follower = this.#picture = this.#hover = this.#progress = undefined;
  }

  #makeScene(): Scene {
    const scene = new Scene();
    const { surface } = scene;
    Object.assign(surface, { className: "surface", tabIndex: 0, role: "img" });
    surface.ariaLabel =
      "The points and their patterns. Arrow keys pan, plus and minus zoom, and 0 resets.";
    surface.addEventListener("pointermove", (event) =>
      this.#point(event.buttons ? undefined : event),
    );
    surface.addEventListener("click", (event) => this.#point(event));
    surface.addEventListener("wheel", () => this.#point(undefined), {
      passive: true,
      capture: true,
    });
    surface.addEventListener("pointerleave", () => this.#point(undefined));
    this.#scene = scene;
    return scene;
  }

  /** Has the picture follow the session's settings. */
  #follow(): void {
    if (!this.#session) return;
    [this.#error, this.#isSettled] = ["", false];
    this.#spectrum.cancel();
    this.#follower?.follow(this.#session.settings);
    this.requestUpdate();
  }

  #show(picture: Picture, delta?: DeltaArrays): void {
    const isFirst = !this.#picture;
    this.#picture = picture;
    this.#session?.makeRoomFor(picture.range[1]);
    this.#point(undefined);
    if (isFirst) this.dispatchEvent(new CustomEvent("ready"));
    const detail = { ...picture.settings, count: picture.total, delta: delta && toDelta(delta) };
    this.dispatchEvent(new CustomEvent("change", { detail }));
  }

  #report(share: number | undefined): void {
    [this.#progress, this.#isSettled] = [share, share === undefined];
    this.requestUpdate();
    const [session, picture] = [this.#session, this.#picture];
    if (this.#isSettled && session && picture) {
      void this.#spectrum.refresh(session.graph, picture.settings, session.mostTau, () =>
        this.requestUpdate(),
      );
    }
  }

  #fail(error: unknown): void {
    this.#error = messageOf(error);
    this.requestUpdate();
    this.dispatchEvent(new CustomEvent("error", { detail: error }));
  }

  /** Stops long work, and puts the controls back to what the picture shows. */
  #cancel(): void {
    this.#loading?.abort();
    this.#follower?.cancel();
    if (this.#picture) this.#session?.set(this.#picture.settings);
  }

  #point(event: MouseEvent | undefined): void {
    const [scene, session, drawn] = [this.#scene, this.#session, this.#follower?.drawn];
    const rows = event && scene && drawn ? scene.pick(event.offsetX, event.offsetY) : [];
    this.#hover = undefined;
    this.requestUpdate();
    if (!event || !scene || !session || !drawn || rows.length === 0)
      return void scene?.setFocus(undefined);

    const { layout, lengths } = session.dataset.ground;
    const row = rows.reduce((a, b) =>
      (drawn.counts[b] - drawn.counts[a] || lengths[b] - lengths[a]) > 0 ? b : a,
    );
    const { radius, eps } = session.settings;
    const disc = (radius: number) => layout.disc(row, radius, session.metric);
    scene.setFocus({
      rows: [row],
      groups: drawn.around(row, 400),
      discs: [disc(radius), eps > 0 ? disc(radius * (1 + eps)) : []],
    });
    const [x, y] = [event.offsetX / scene.camera.width, event.offsetY / scene.camera.height];
    this.#hover = { row, others: rows.length - 1, count: drawn.counts[row], x, y };
  }

  #ask(asked: Asked): void {
    const session = this.#session;
    if (!session) return;
    if (asked.metric && asked.metric !== session.metric) {
      // A radius means something else under another metric, so it starts afresh with its tau.
      const kept = { pattern: session.pattern, eps: session.eps };
      this.#open({ ...kept, ...asked }, () => session.dataset).catch((error) => this.#fail(error));
      return;
    }
    try {
      session.set(asked);
      this.#follow();
    } catch (error) {
      this.#fail(error);
    }
  }

  protected override willUpdate(changed: PropertyValues): void {
    const asked = (names: readonly (keyof Asked)[]): Asked =>
      Object.fromEntries(names.map((name) => [name, this[name] ?? undefined]));
    const touched = SETTINGS.filter((name) => changed.has(name));
    if (this.src && (changed.has("src") || (touched.length > 0 && !this.#session))) {
      this.load(this.src, asked(SETTINGS)).catch((error) => this.#fail(error));
    } else if (touched.length > 0) {
      this.#ask(asked(touched));
    }
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#scheme?.addEventListener("change", this.#restyle);
    this.#resume?.().catch((error) => this.#fail(error));
    this.#resume = undefined;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#scheme?.removeEventListener("change", this.#restyle);
    const session = this.#session;
    if (session)
      this.#resume = () =>
        this.#open({ ...session.settings, metric: session.metric }, () => session.dataset);
    else this.requestUpdate("src", null);
    this.#loading?.abort();
    this.#stop();
    this.#scene?.destroy();
    this.#scene = undefined;
  }

  protected override shouldUpdate(): boolean {
    return this.isConnected;
  }

  protected override render(): TemplateResult {
    const [session, picture] = [this.#session, this.#picture];
    const sentence =
      session &&
      picture &&
      describe(
        picture,
        { radius: session.radius.unit, tau: session.tau.unit },
        session.dataset.wording,
      );
    const problem =
      this.#scene?.canDraw === false
        ? "This browser has no WebGL2, so there is no picture."
        : this.#error;
    return html`<div class="frame" ?data-settled=${this.#isSettled && !this.#loading}>
      <div class="head">
        <p class="status" role="status">
          ${
            sentence
              ? html`<b>${sentence.subject}</b> ${sentence.predicate} <span class="caveat">${sentence.caveat}</span>`
              : this.#loading || session
                ? "Loading…"
                : "No data yet."
          }
        </p>
        <p class="error" role="alert">${problem}</p>
      </div>
      <div class="stage">${this.#scene?.surface}${this.#renderStage()}</div>
      <div class="side">${session && this.#renderSide(session)}<slot></slot></div>
    </div>`;
  }

  #renderStage(): TemplateResult {
    const [session, picture, camera] = [this.#session, this.#picture, this.#scene?.camera];
    const isBusy = this.#progress !== undefined || this.#loading;
    const busy = html`<div class="busy card">
      ${this.#progress === undefined ? html`<progress aria-label="Loading"></progress>` : html`<progress aria-label="Working" value=${this.#progress}></progress>`}
      <button type="button" class="card" @click=${this.#cancel}>Cancel</button>
      ${session?.eps === 0 && !this.#loading ? "Raising ε can make a large count quicker." : nothing}
    </div>`;
    const upper = html`<div class="edge upper">${isBusy ? busy : nothing}${session && layoutNote(session.dataset)}</div>`;
    if (!session || !picture || !camera) return upper;
    const button = (label: string, text: string, act: () => void) =>
      html`<button type="button" class="card" aria-label=${label} title=${label} @click=${act}>${text}</button>`;
    return html`${upper}
      <div class="zoom">
        ${button("Zoom in", "+", () => camera.zoomBy(2))}${button("Zoom out", "−", () => camera.zoomBy(0.5))}
        ${button("Reset the view", "⌂", () => camera.goHome())}
      </div>
      <div class="edge">${legend(picture, session.tau.unit, Boolean(this.#follower?.drawn?.rings.size))}${readout(picture)}</div>
      ${this.#hover && tooltip(this.#hover, session.dataset, picture, session.tau.unit)}`;
  }

  #renderSide(session: Session): TemplateResult {
    const { dataset, tau, radius, eps, mostTau, mostRadius } = session;
    const then = (change: (value: Quantity) => unknown) => (value: Quantity) => {
      change(value);
      this.#follow();
    };
    const focus = (members: number[] | undefined) =>
      this.#scene?.setFocus(members && { rows: members, groups: [members] });
    return html`
      ${slider({
        ...{
          id: "tau",
          symbol: "τ",
          label: "together at least",
          ...tau,
          units: dataset.timeUnits,
          most: mostTau,
        },
        chart: this.#spectrum.render(tau.amount / mostTau),
        onChange: then((tau) => session.setTau(tau)),
      })}
      ${slider({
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
        onChange: then(({ amount }) => session.set({ eps: amount })),
      })}
      ${slider({
        ...{
          id: "radius",
          symbol: "r",
          label: "within",
          ...radius,
          units: dataset.lengthUnits,
          most: mostRadius,
        },
        onChange: then((radius) => session.setRadius(radius)),
      })}
      ${patternPicker(session.pattern, (pattern) => this.#ask({ pattern }))}
      ${dataset.metrics.length > 1 ? metricPicker(session.metric, dataset.metrics, (metric) => this.#ask({ metric })) : nothing}
      ${this.#picture && leaderList(this.#picture, dataset, tau.unit, focus)}`;
  }
}
