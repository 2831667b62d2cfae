/**
 * A live feed of fixes on the element. Its alerts come from a stream, and its picture is the recent
 * history, refreshed, with the playhead at the present. It loads on demand.
 */
import { asAmount, refuse } from "../../api/checks.ts";
import { testedNames } from "../../api/conditions.ts";
import { freed } from "../../api/error.ts";
import { checkFeed } from "../../api/feed-checks.ts";
import type { FeedEvents, FixRows, TrackFeedOptions } from "../../api/feed-types.ts";
import type { StreamEvent } from "../../api/types.ts";
import { splitAmount } from "../../api/units.ts";
import { Alerts, signatureOf } from "../data/alerts.ts";
import { conditionsIn } from "../data/conditions.ts";
import type { Filter } from "../data/filter.ts";
import { type Fixes, FixHistory } from "../data/fix-history.ts";
import { type FixForm, FixReader } from "../data/fix-reader.ts";
import type { Live, Loaded, TrackData, ViewData, ViewSource } from "../data/source.ts";
import { leftOutAt } from "../data/together.ts";
import type { AlertDetail, Emit } from "../session/events.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Controller } from "./controller.ts";
import { Glide } from "./glide.ts";
import type { Alerted, LiveTrackOptions, TrackFeed } from "./live-options.ts";
import type { Refresher } from "./refresher.ts";

/** Unless it is given, the history is this many times tau, or else this many times the longest wait. */
const USUAL_KEEP = { taus: 10, waits: 4 };
/** A refresh is followed by a rest of at least so many milliseconds, and of as long as it took. */
const LEAST_REST = 400;
/** The attribute by which a stream knows the rows that the host's filter keeps. */
const IS_KEPT = "#kept";

export interface LiveHost {
  controller: Controller;
  refresher: Refresher;
  /** The feed ends when it is aborted. */
  signal: AbortSignal;
  emit: Emit;
  filter(): Filter | undefined;
  /** Shows data with the properties that stand. */
  open(loaded: Loaded): Promise<boolean>;
}

/** Until rows come, a radius with a unit stands for places on Earth, and a tau with one for dates. */
function likelyForm({ radius, tau }: LiveTrackOptions, given: Partial<FixForm>): FixForm {
  const hasUnit = (amount: unknown) => splitAmount(String(amount)).word !== "";
  return {
    ...given,
    dim: given.dim ?? 2,
    metric: given.metric ?? (hasUnit(radius) && !given.lengthUnit ? "haversine" : "euclidean"),
    timeUnit: given.timeUnit ?? (hasUnit(tau) ? "ms" : null),
  };
}

export class LiveTracks {
  readonly #host: LiveHost;
  readonly #options: LiveTrackOptions;
  readonly #reader: FixReader;
  readonly #alerts = new Alerts();
  readonly #glide = new Glide(() => this.#host.controller.session?.followPresent());
  readonly #live: Live;
  /** The form of the rows, or until some come, the one that they are likely to have. */
  #form: FixForm;
  #history: FixHistory | undefined;
  /** What the alerts were last restarted for. */
  #asked: { signature: string; filter: Filter | undefined } | undefined;
  #lastCall: Promise<unknown> = Promise.resolve();
  #isFinished = false;
  #isStale = false;
  #isDrawing = false;

  static async start(host: LiveHost, options: LiveTrackOptions): Promise<TrackFeed> {
    if (host.signal.aborted) throw freed("feed");
    const feed = new LiveTracks(host, options);
    await feed.#showNothing();
    return {
      push: (rows) => feed.#inTurn(() => feed.#push(rows)),
      advance: (time) => feed.#inTurn(() => feed.#send((stream) => stream.advance(time))),
      finish: () => feed.#inTurn(() => feed.#finish()),
      ongoing: () => feed.#inTurn(() => feed.#ongoing()),
    };
  }

  private constructor(host: LiveHost, options: LiveTrackOptions) {
    const { dim, metric, timeUnit, lengthUnit, hasDates } = options;
    const given = { dim, metric, timeUnit, lengthUnit, hasDates };
    const glide = this.#glide;
    this.#host = host;
    this.#options = options;
    this.#form = likelyForm(options, given);
    this.#reader = new FixReader(given, options.columns);
    this.#live = {
      get now() {
        return glide.time;
      },
      keep: this.#spans(this.#form).keep,
      startOf: (ids, start) => {
        const isCutShort = start < this.#doubtfulBefore();
        return Math.min(start, (isCutShort ? this.#alerts.startOf(ids) : undefined) ?? start);
      },
      leftOutAt,
    };
    host.signal.addEventListener("abort", () => {
      this.#alerts.free();
      this.#reader.free();
      glide.stop();
    });
  }

  /** How much history is wanted, and how long the horizon may lag. It checks all the options. */
  #spans(form: FixForm): { keep: number; wait: number } {
    const { keep, columns, wording, edges, timeZone, ...asked } = this.#options;
    const { query, maxGap, lateness, units } = checkFeed({ ...asked, ...form } as TrackFeedOptions);
    const wait = maxGap + lateness;
    const usual = Math.max(USUAL_KEEP.taus * query.tau, USUAL_KEEP.waits * wait);
    const amount = asAmount("keep", keep ?? usual, units.durations);
    if (!(amount >= query.tau && amount < Infinity))
      refuse("keep", keep, "give a finite length of time that is at least tau");
    return { keep: amount, wait };
  }

  #doubtfulBefore(): number {
    return (
      (this.#history?.cut ?? -Infinity) +
      (this.#host.controller.session?.dataset.maxGap?.amount ?? 0)
    );
  }

  /** Has the engine check the query, and shows the controls while there are no rows. */
  async #showNothing(): Promise<void> {
    const options = this.#streamOptions(this.#options, this.#form);
    const columns = testedNames(checkFeed(options).conditions).map((name) => [name, []]);
    const [times, coords] = [new Float64Array(), new Float64Array()];
    const nothing = { ids: [], names: [], times, coords, attributes: Object.fromEntries(columns) };
    await this.#followSettings(this.#options, this.#form);
    if (this.#host.signal.aborted || !(await this.#host.open(this.#loadedOf(nothing))))
      throw freed("feed");
  }

  #loadedOf(fixes: Fixes): Loaded {
    const { columns } = this.#reader;
    const data = {
      kind: "tracks",
      ...this.#form,
      ...fixes,
      kept: fixes.attributes,
      columns,
    } as const;
    return { data: data as TrackData, live: this.#live };
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const call = this.#lastCall.then(() => {
      if (this.#host.signal.aborted) throw freed("feed");
      return work();
    });
    this.#lastCall = call.catch(() => {});
    return call;
  }

  #streamOptions(state: ViewState, form: FixForm): TrackFeedOptions {
    const { lateness, maxJump } = this.#options;
    const { pattern, radius, tau, eps, bridge, maxGap } = state as LiveTrackOptions;
    const conditions = conditionsIn(state);
    const where = [conditions.where ?? [], this.#host.filter() ? `${IS_KEPT}=1` : []].flat();
    const query = { pattern, radius, tau, eps, bridge, maxGap, lateness, maxJump };
    return { kind: "tracks", ...form, ...query, ...conditions, where };
  }

  /** Brings the alerts into line with the settings and the filter, and tells nothing of the past. */
  async #followSettings(state = this.#host.controller.viewState, form = this.#form): Promise<void> {
    if (this.#isFinished) return;
    const options = this.#streamOptions(state ?? this.#options, form);
    const asked = { signature: signatureOf(options), filter: this.#host.filter() };
    const isSame =
      asked.signature === this.#asked?.signature && asked.filter === this.#asked.filter;
    if (isSame && this.#alerts.isOpen) return;
    const fixes = this.#history?.fixes();
    const past = fixes && { rows: this.#rowsOf(fixes), doubtfulBefore: this.#doubtfulBefore() };
    try {
      await this.#alerts.restart(options, past);
    } catch (error) {
      // Under settings that no stream can follow, the alerts go on as they were.
      if (!this.#alerts.isOpen || !past) throw error;
      this.#host.controller.report(error);
    }
    this.#asked = asked;
  }

  /** With the attributes that only a stream needs. */
  #rowsOf(fixes: Fixes): FixRows {
    const { ids, times, coords } = fixes;
    const attributes: Record<string, ArrayLike<string | number>> = { ...fixes.attributes };
    const idColumn = this.#reader.columns?.id;
    if (idColumn) attributes[idColumn] ??= ids.map(String);
    const isKept = this.#keptAmong(fixes);
    if (isKept) attributes[IS_KEPT] = ids.map((id) => Number(isKept.has(id)));
    return { ids, times, coords, attributes };
  }

  /** The ids that the host's filter keeps, of those in the history and in some new fixes. */
  #keptAmong(fixes: Fixes): Set<unknown> | undefined {
    const filter = this.#host.filter();
    if (!filter) return undefined;
    const shown = this.#host.controller.shown?.dataset;
    if (shown) filter.pinTo(shown.data);
    const named = new Map([...(this.#history?.entities ?? [])].map(([id, { name }]) => [id, name]));
    for (const [row, id] of fixes.ids.entries()) named.set(id, named.get(id) || fixes.names[row]);
    const ids = [...named.keys()];
    const names = ids.map((id) => named.get(id) || String(id));
    const unknown = new Float64Array(ids.length).fill(Number.NaN);
    const table = { ...this.#form, ids, names, coords: [], starts: unknown, ends: unknown };
    return new Set(Array.from(filter.subsetOf(table as ViewData).rows, (row) => ids[row]));
  }

  async #push(rows: ViewSource | FixRows): Promise<Alerted> {
    const { fixes, form, skipped, placeOf } = await this.#reader.read(rows);
    if (!form || fixes.ids.length === 0) return { matured: [], ended: [], skipped };
    const spans = this.#history ? undefined : this.#spans(form);
    await this.#followSettings(undefined, form);
    const events = await this.#alerts.send((stream) => stream.push(this.#rowsOf(fixes)));
    const refused = new Set(events.skipped.map(({ row }) => row));
    if (spans && refused.size < fixes.ids.length) {
      this.#form = form;
      this.#reader.form = form;
      this.#history = new FixHistory(spans.keep + spans.wait, form.dim);
    }
    this.#history?.add(fixes, (row) => !refused.has(row));
    const others = events.skipped.map((one) => ({ ...one, row: placeOf(one.row) }));
    return this.#tell({
      matured: events.matured.map(this.#named),
      ended: events.ended.map(this.#named),
      skipped: [...skipped, ...others].sort((a, b) => a.row - b.row),
    });
  }

  async #send(call: Parameters<Alerts["send"]>[0]): Promise<Alerted> {
    await this.#followSettings();
    const { matured, ended }: FeedEvents = await this.#alerts.send(call);
    return this.#tell({
      matured: matured.map(this.#named),
      ended: ended.map(this.#named),
      skipped: [],
    });
  }

  async #finish(): Promise<Alerted> {
    const alerted = await this.#send((stream) => stream.finish());
    this.#isFinished = true;
    return alerted;
  }

  async #ongoing(): Promise<AlertDetail[]> {
    await this.#followSettings();
    return (await this.#alerts.ongoing()).map(this.#named);
  }

  readonly #named = (event: StreamEvent): AlertDetail => ({
    ...event,
    names: event.ids.map((id) => this.#history?.nameOf(id) ?? String(id)),
  });

  #tell(alerted: Alerted): Alerted {
    for (const detail of alerted.matured) this.#host.emit("matured", detail);
    for (const detail of alerted.ended) this.#host.emit("ended", detail);
    this.#isStale = true;
    if (!this.#isDrawing) void this.#draw();
    return alerted;
  }

  /** Refreshes the picture until it is up to date, with rests that leave the page its time. */
  async #draw(): Promise<void> {
    const { controller, refresher, signal, open } = this.#host;
    const history = this.#history;
    this.#isDrawing = true;
    while (history && this.#isStale && !signal.aborted) {
      const began = performance.now();
      const { clock, horizon } = this.#alerts;
      const present = history.present(clock, Math.min(horizon, clock));
      const loaded = this.#loadedOf(history.fixes());
      const { cut } = history;
      this.#isStale = false;
      // The first picture must have its playhead from the start.
      this.#glide.time ??= present;
      try {
        if (await refresher.refresh({ read: () => loaded, open })) this.#glide.head(present, cut);
      } catch (error) {
        controller.report(error);
      }
      const rest = Math.max(LEAST_REST, performance.now() - began);
      await new Promise((resume) => setTimeout(resume, rest));
    }
    this.#isDrawing = false;
  }
}
