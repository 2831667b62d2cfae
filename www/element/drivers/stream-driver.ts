/** Keeps the picture following a stream. A change of settings replays the points that are alive. */
import type { Group } from "../../api/batch.ts";
import { asFloats } from "../../api/checks.ts";
import { freed, PerdureError } from "../../api/error.ts";
import { createStream, type Stream } from "../../api/stream.ts";
import type { Id, StreamEvents } from "../../api/types.ts";
import { DrawnResults } from "../../render/drawn.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { Scene } from "../../render/scene.ts";
import { batchOf } from "./batches.ts";
import type { Dataset, Wording } from "../data/dataset.ts";
import type { Settings } from "../session/settings.ts";
import { budgetFor, type Driver, type DriverListener } from "./driver.ts";
import type { ViewState } from "../session/view-state.ts";

/** Milliseconds for which events are gathered before they are drawn. */
const GATHER = 40;

export interface LiveOptions
  extends Pick<ViewState, "pattern" | "metric" | "eps">,
    Required<Pick<ViewState, "radius" | "tau">> {
  /** What to show: the least x and y, then the greatest. For `haversine`, x is the longitude. */
  bounds: readonly [number, number, number, number];
  /** The default is 2. Only the first two coordinates are drawn. */
  dim?: number;
  /** `"ms"` if the times are milliseconds since 1970. */
  timeUnit?: "ms" | null;
  /** The most points that may be alive at once. The default is 10,000. */
  capacity?: number;
  wording?: Wording;
}

/** A stream that the element draws. It ends when the element shows other data, or is removed. */
export type Feed = Pick<Stream, "open" | "close" | "advance">;

export class StreamDriver implements Driver {
  readonly #dataset: Dataset;
  readonly #scene: Scene;
  readonly #listener: DriverListener;
  /** The row of each point that is alive, eldest first. */
  readonly #rows = new Map<Id, number>();
  /** Rows are reused in turn, so that a pattern can fade out where it was. */
  readonly #spare: Set<number>;
  /** The results that are drawn or about to be, and those that have not been yet. */
  readonly #shown = new Map<string, Group>();
  readonly #added = new Set<Group>();
  #removed: Group[] = [];
  #run:
    | { stream: Stream; settings: Settings; drawn: DrawnResults; budget: number; limit: number }
    | undefined;
  #total = 0;
  #now = -Infinity;
  #origin: number | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #asked = 0;
  #isRestarting = false;

  constructor(dataset: Dataset, scene: Scene, listener: DriverListener) {
    this.#dataset = dataset;
    this.#scene = scene;
    this.#listener = listener;
    this.#spare = new Set(Array(dataset.length).keys());
  }

  follow(settings: Settings, budget: number): void {
    this.restart(settings, budget).catch((error) => this.#listener.error(error));
  }

  async restart(settings: Settings, budget: number): Promise<void> {
    const [asked, { data, lifespans, pointData, longest, metric }] = [++this.#asked, this.#dataset];
    this.#isRestarting = true;
    const stream = await createStream({ ...settings, dim: data.dim, metric }).finally(() => {
      this.#isRestarting &&= asked !== this.#asked;
    });
    if (asked !== this.#asked) return stream.free();
    const limit = budgetFor(settings.pattern, budget);
    this.#run?.stream.free();
    this.#run = {
      stream,
      settings,
      budget,
      limit,
      drawn: new DrawnResults(pointData.layout, patternInfo(settings.pattern).figure, limit, longest),
    };
    this.#shown.clear();
    this.#added.clear();
    [this.#removed, this.#total] = [[], 0];
    this.#scene.show(this.#run.drawn);
    for (const [id, row] of this.#rows) {
      const position = (data.coords as Float64Array).subarray(row * data.dim, (row + 1) * data.dim);
      this.#note(stream.open(id, position, lifespans[2 * row]));
    }
    if (this.#now > -Infinity) this.#note(stream.advance(this.#now));
    this.#flush(true);
    this.#listener.progress(undefined);
  }

  readonly feed: Feed = {
    open: (id, coords, time) => {
      const { data, pointData, lifespans } = this.#dataset;
      const [row] = this.#spare;
      if (row === undefined) {
        throw new PerdureError(
          "limit",
          `more than ${this.#rows.size} points would be alive; give a higher capacity`,
        );
      }
      const events = this.#send(time, (stream) => stream.open(id, coords, time));
      // What has ended at this row is taken off the picture before the row moves.
      if (this.#run?.drawn.counts[row]) this.#flush(false);
      this.#spare.delete(row);
      this.#rows.set(id, row);
      (data.coords as Float64Array).set(asFloats("coords", coords), row * data.dim);
      (data.names as string[])[row] = String(id);
      lifespans.fill(time, 2 * row, 2 * row + 2);
      pointData.layout.place(row);
      return this.#note(events);
    },
    close: (id, time) => {
      const events = this.#note(this.#send(time, (stream) => stream.close(id, time)));
      const row = this.#rows.get(id) as number;
      this.#rows.delete(id);
      this.#spare.add(row);
      this.#dataset.lifespans.fill(Number.NaN, 2 * row, 2 * row + 2);
      return events;
    },
    advance: (time) => this.#note(this.#send(time, (stream) => stream.advance(time))),
  };

  #send(time: number, call: (stream: Stream) => StreamEvents): StreamEvents {
    if (!this.#run) throw freed("feed");
    const events = call(this.#run.stream);
    [this.#now, this.#origin] = [time, this.#origin ?? time];
    this.#timer ??= setTimeout(() => this.#flush(false), GATHER);
    return events;
  }

  #note(events: StreamEvents): StreamEvents {
    const rowsOf = (ids: Id[]) => ids.map((id) => this.#rows.get(id) as number);
    for (const { ids, start } of events.matured) {
      if (this.#shown.size >= (this.#run?.limit ?? 0)) break;
      // The picture ranks results by this, which does not change as they age.
      const durability = (this.#origin ?? 0) - start;
      const group = { members: rowsOf(ids), start, end: Infinity, durability, exact: true };
      this.#shown.set(rowsOf(ids).sort().join(), group);
      this.#added.add(group);
    }
    for (const { ids } of events.ended) {
      const key = rowsOf(ids).sort().join();
      const group = this.#shown.get(key);
      if (group && !this.#added.delete(group)) this.#removed.push(group);
      this.#shown.delete(key);
    }
    this.#total += events.matured.length - events.ended.length;
    return events;
  }

  #flush(isFresh: boolean): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#run) return;
    const [{ settings, drawn, budget, limit }, { lifespans, pointData }, began] = [
      this.#run,
      this.#dataset,
      performance.now(),
    ];
    for (let at = 0; at < lifespans.length; at += 2) {
      const age = this.#now - lifespans[at];
      lifespans[at + 1] = Number.isNaN(age) ? age : this.#now;
      pointData.times[at] = 0;
      pointData.times[at + 1] = Number.isNaN(age) ? -1 : Number(age >= settings.tau);
    }
    const [added, removed] = [[...this.#added], this.#removed].map((groups) =>
      batchOf(drawn.figure.arity, groups),
    );
    this.#added.clear();
    this.#removed = [];
    this.#scene.refreshPoints();
    this.#scene.apply({ added, removed }, isFresh);
    const elapsed = this.#origin === undefined ? 0 : this.#now - this.#origin;
    const range: [number, number] = [
      settings.tau,
      Math.max(settings.tau, elapsed + drawn.strongest * drawn.unit),
    ];
    this.#scene.setAppearance({
      range: [(range[0] - elapsed) / drawn.unit, (range[1] - elapsed) / drawn.unit],
      shortest: 0.5,
    });
    const change = {
      added: added.exact.length,
      removed: removed.exact.length,
      milliseconds: performance.now() - began,
    };
    this.#listener.picture({ settings, drawn, total: BigInt(this.#total), range, change });
    // Results that matured past the budget were not kept. Once there is room, a replay finds them.
    const hasRoom = this.#shown.size < Math.min(this.#total, 0.75 * limit);
    if (hasRoom && !this.#isRestarting) this.follow(settings, budget);
  }

  cancel(): void {}

  close(): void {
    this.#asked++;
    clearTimeout(this.#timer);
    this.#run?.stream.free();
    this.#run = undefined;
  }
}
