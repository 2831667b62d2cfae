/** Keeps the picture following a stream. A change of query replays the points that are alive. */
import type { Group } from "../../api/batch.ts";
import { freed, PerdureError } from "../../api/error.ts";
import { patternInfo } from "../../api/patterns.ts";
import { createStream, type Stream } from "../../api/stream.ts";
import type { Id, StreamEvents } from "../../api/types.ts";
import { DrawnResults } from "../../render/drawn.ts";
import type { Scene } from "../../render/scene.ts";
import { type LivePoints, MATURE_LENGTH } from "../data/live-points.ts";
import type { FullQuery } from "../data/queries.ts";
import { batchOf } from "./batches.ts";
import type { Driver, DriverListener } from "./driver.ts";
import { budgetFor } from "./frame-budget.ts";

/** Milliseconds for which events are gathered before they are drawn. */
const GATHER = 40;
/** Results that were passed over are looked for once the picture is less full than this. */
const REFILL_BELOW = 0.75;

/** A stream that the element draws. It ends when the element shows other data, or is removed. */
export type Feed = Pick<Stream, "open" | "close" | "advance">;

/** One stream, under one query and budget. */
interface Run {
  stream: Stream;
  query: FullQuery;
  budget: number;
  /** The most results to draw. */
  limit: number;
  drawn: DrawnResults;
  /** The results that are drawn or about to be, by their sorted rows. */
  shown: Map<string, Group>;
  /** The changes that have not been drawn yet. */
  added: Set<Group>;
  removed: Group[];
  total: number;
}

export class StreamDriver implements Driver {
  readonly #points: LivePoints;
  readonly #scene: Scene;
  readonly #listener: DriverListener;
  /** The row of each point that is alive, eldest first. */
  readonly #rows = new Map<Id, number>();
  /** Rows are reused in turn, so that a pattern can fade out where it was. */
  readonly #spare: Set<number>;
  #run: Run | undefined;
  #now = -Infinity;
  /** The time of the first call. */
  #origin: number | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the restarts, so that one that was overtaken can tell. */
  #turn = 0;
  #isRestarting = false;
  #isClosed = false;

  constructor(points: LivePoints, scene: Scene, listener: DriverListener) {
    this.#points = points;
    this.#scene = scene;
    this.#listener = listener;
    this.#spare = new Set(Array(points.length).keys());
  }

  follow(query: FullQuery, budget: number): void {
    this.restart(query, budget).catch((error) => {
      if (this.#isClosed) return;
      this.#listener.error(error);
      this.#listener.progress(undefined);
    });
  }

  async restart(query: FullQuery, budget: number): Promise<void> {
    const turn = ++this.#turn;
    const points = this.#points;
    const { data, pointData, longest, metric } = points;
    this.#isRestarting = true;
    const stream = await createStream({ ...query, dim: data.dim, metric }).finally(() => {
      this.#isRestarting &&= turn !== this.#turn;
    });
    if (turn !== this.#turn) return stream.free();
    const limit = budgetFor(query.pattern, budget);
    const { figure } = patternInfo(query.pattern);
    const drawn = new DrawnResults(pointData.layout, figure, limit, longest);
    this.#run?.stream.free();
    this.#run = {
      stream,
      query,
      budget,
      limit,
      drawn,
      shown: new Map(),
      added: new Set(),
      removed: [],
      total: 0,
    };
    this.#scene.show(drawn);
    for (const [id, row] of this.#rows) {
      const [start] = points.lifespan(row);
      this.#note(stream.open(id, points.coordsOf(row), start));
    }
    if (this.#now > -Infinity) this.#note(stream.advance(this.#now));
    this.#flush(true);
    this.#listener.progress(undefined);
  }

  readonly feed: Feed = {
    open: (id, coords, time) => {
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
      this.#points.fill(row, id, coords, time);
      return this.#note(events);
    },
    close: (id, time) => {
      const events = this.#note(this.#send(time, (stream) => stream.close(id, time)));
      const row = this.#rows.get(id) as number;
      this.#rows.delete(id);
      this.#spare.add(row);
      this.#points.empty(row);
      return events;
    },
    advance: (time) => this.#note(this.#send(time, (stream) => stream.advance(time))),
  };

  #send(time: number, call: (stream: Stream) => StreamEvents): StreamEvents {
    if (!this.#run) throw freed("feed");
    const events = call(this.#run.stream);
    this.#now = time;
    this.#origin ??= time;
    this.#timer ??= setTimeout(() => this.#flush(false), GATHER);
    return events;
  }

  #note(events: StreamEvents): StreamEvents {
    const run = this.#run;
    if (!run) return events;
    const rowsOf = (ids: Id[]) => ids.map((id) => this.#rows.get(id) as number);
    const keyOf = (ids: Id[]) => rowsOf(ids).sort().join();
    for (const { ids, start } of events.matured) {
      if (run.shown.size >= run.limit) break;
      // The picture ranks results by this, which does not change as they age.
      const durability = (this.#origin ?? 0) - start;
      const group = { members: rowsOf(ids), start, end: Infinity, durability, exact: true };
      run.shown.set(keyOf(ids), group);
      run.added.add(group);
    }
    for (const { ids } of events.ended) {
      const key = keyOf(ids);
      const group = run.shown.get(key);
      if (group && !run.added.delete(group)) run.removed.push(group);
      run.shown.delete(key);
    }
    run.total += events.matured.length - events.ended.length;
    return events;
  }

  #flush(isFresh: boolean): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const run = this.#run;
    if (!run) return;
    const { query, drawn } = run;
    const began = performance.now();
    const added = batchOf(drawn.figure.arity, [...run.added]);
    const removed = batchOf(drawn.figure.arity, run.removed);
    run.added.clear();
    run.removed = [];
    this.#points.advance(this.#now, query.tau);
    this.#scene.refreshPoints();
    this.#scene.apply({ added, removed }, isFresh);

    const elapsed = this.#origin === undefined ? 0 : this.#now - this.#origin;
    const most = Math.max(query.tau, elapsed + drawn.strongest * drawn.unit);
    this.#scene.setAppearance({
      range: [(query.tau - elapsed) / drawn.unit, (most - elapsed) / drawn.unit],
      shortest: MATURE_LENGTH,
    });
    const change = {
      added: added.exact.length,
      removed: removed.exact.length,
      milliseconds: performance.now() - began,
    };
    const total = BigInt(run.total);
    this.#listener.picture({ query, drawn, total, range: [query.tau, most], change });
    // Results that matured past the budget were not kept. Once there is room, a replay finds them.
    const hasRoom = run.shown.size < Math.min(run.total, REFILL_BELOW * run.limit);
    if (hasRoom && !this.#isRestarting) this.follow(query, run.budget);
  }

  /** A replay runs to its end at once, so there is never one to stop. */
  cancel(): void {}

  close(): void {
    this.#isClosed = true;
    this.#turn++;
    clearTimeout(this.#timer);
    this.#run?.stream.free();
    this.#run = undefined;
  }
}
