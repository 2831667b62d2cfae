/** Keeps the picture following a stream. A change of query replays the points that are alive. */
import { freed, PerdureError } from "../../api/error.ts";
import type { Stream } from "../../api/stream.ts";
import type { Id, StreamEvents } from "../../api/types.ts";
import { type LivePoints, MATURE_LENGTH } from "../data/live-points.ts";
import type { DriverScene } from "./driver.ts";
import { type Driver, type DriverListener, edgeQueryOf, type Goal } from "./driver.ts";
import { StreamLayer } from "./stream-layer.ts";

/** Milliseconds for which events are gathered before they are drawn. */
const GATHER = 40;

/** A stream that the element draws. It ends when the element shows other data, or is removed. */
export type Feed = Pick<Stream, "open" | "close" | "advance">;

/** The streams of one goal. */
interface Streams {
  goal: Goal;
  patterns: StreamLayer;
  edges: StreamLayer | undefined;
}

function free(streams: Streams | undefined): void {
  streams?.patterns.stream.free();
  streams?.edges?.stream.free();
}

export class StreamDriver implements Driver {
  readonly #points: LivePoints;
  readonly #scene: DriverScene;
  readonly #listener: DriverListener;
  /** The row of each point that is alive, eldest first. */
  readonly #rows = new Map<Id, number>();
  /** Rows are reused in turn, so that a pattern can fade out where it was. */
  readonly #spare: Set<number>;
  #streams: Streams | undefined;
  #now = -Infinity;
  /** The time of the feed's first call. */
  #firstTime: number | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the restarts, so that one that was overtaken can tell. */
  #restarts = 0;
  #isRestarting = false;
  #isClosed = false;

  constructor(points: LivePoints, scene: DriverScene, listener: DriverListener) {
    this.#points = points;
    this.#scene = scene;
    this.#listener = listener;
    this.#spare = new Set(Array(points.length).keys());
  }

  follow(goal: Goal): void {
    this.restart(goal).catch((error) => {
      if (this.#isClosed) return;
      this.#listener.error(error);
      this.#listener.progress(undefined);
    });
  }

  async #openStreams(goal: Goal): Promise<Streams> {
    const edgeQuery = edgeQueryOf(goal);
    const patterns = await StreamLayer.open(this.#points, goal.query, goal.budget);
    const edges = edgeQuery && (await StreamLayer.open(this.#points, edgeQuery, goal.budget));
    return { goal, patterns, edges };
  }

  async restart(goal: Goal): Promise<void> {
    const restart = ++this.#restarts;
    const points = this.#points;
    this.#isRestarting = true;
    const streams = await this.#openStreams(goal).finally(() => {
      this.#isRestarting &&= restart !== this.#restarts;
    });
    if (restart !== this.#restarts) return free(streams);
    free(this.#streams);
    this.#streams = streams;
    this.#scene.show("patterns", streams.patterns.drawn);
    this.#scene.show("edges", streams.edges?.drawn);
    for (const [id, row] of this.#rows) {
      const [start] = points.lifespan(row);
      this.#callStreams((stream) => stream.open(id, points.coordsOf(row), start));
    }
    if (this.#now > -Infinity) this.#callStreams((stream) => stream.advance(this.#now));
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
      // What has ended at this row is taken off the picture before the row moves.
      const layers = [this.#streams?.patterns, this.#streams?.edges];
      if (layers.some((layer) => layer?.drawn.counts[row])) this.#flush(false);
      const take = () => {
        this.#spare.delete(row);
        this.#rows.set(id, row);
        this.#points.fill(row, id, coords, time);
      };
      return this.#send(time, (stream) => stream.open(id, coords, time), take);
    },
    close: (id, time) => {
      const events = this.#send(time, (stream) => stream.close(id, time));
      const row = this.#rows.get(id) as number;
      this.#rows.delete(id);
      this.#spare.add(row);
      this.#points.empty(row);
      return events;
    },
    advance: (time) => this.#send(time, (stream) => stream.advance(time)),
  };

  #send(time: number, call: (stream: Stream) => StreamEvents, accepted?: () => void): StreamEvents {
    return this.#callStreams(call, () => {
      accepted?.();
      this.#now = time;
      this.#firstTime ??= time;
      this.#timer ??= setTimeout(() => this.#flush(false), GATHER);
    });
  }

  /** Makes a call on each stream. `accepted` runs once the first has not refused it. */
  #callStreams(call: (stream: Stream) => StreamEvents, accepted?: () => void): StreamEvents {
    if (!this.#streams) throw freed("feed");
    const { patterns, edges } = this.#streams;
    const events = call(patterns.stream);
    accepted?.();
    patterns.note(events, this.#rows, this.#firstTime ?? 0);
    edges?.note(call(edges.stream), this.#rows, this.#firstTime ?? 0);
    return events;
  }

  #flush(isFresh: boolean): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#streams) return;
    const { goal, patterns, edges } = this.#streams;
    const { query } = goal;
    const { drawn } = patterns;
    const began = performance.now();
    const delta = patterns.takeDelta();
    this.#points.advance(this.#now, query.tau);
    this.#scene.refreshPoints();
    this.#scene.apply("patterns", delta, isFresh);
    if (edges) this.#scene.apply("edges", edges.takeDelta(), true);

    const elapsed = this.#firstTime === undefined ? 0 : this.#now - this.#firstTime;
    const most = Math.max(query.tau, elapsed + drawn.strongest);
    this.#scene.setAppearance({
      range: [query.tau - elapsed, most - elapsed],
      shortest: MATURE_LENGTH,
      briefBelow: query.tau - elapsed,
    });
    const change = {
      added: delta.added.exact.length,
      removed: delta.removed.exact.length,
      milliseconds: performance.now() - began,
    };
    const total = BigInt(patterns.total);
    this.#listener.edges(
      edges && { drawn: edges.drawn, isPartial: edges.total > edges.drawn.slots.length },
    );
    this.#listener.picture({ query, drawn, total, range: [query.tau, most], change });
    if ((patterns.needsReplay || edges?.needsReplay) && !this.#isRestarting) this.follow(goal);
  }

  /** A replay starts from nothing, so there is nothing to prepare. */
  rehearse(): void {}

  /** A replay runs to its end at once, so there is never one to stop. */
  cancel(): void {}

  close(): void {
    this.#isClosed = true;
    this.#restarts++;
    clearTimeout(this.#timer);
    free(this.#streams);
    this.#streams = undefined;
  }
}
