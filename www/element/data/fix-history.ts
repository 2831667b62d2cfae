/** The recent fixes of a live feed, from which its picture is drawn and its alerts are replayed. */
import type { Id } from "../../api/types.ts";

/** An entity is waited for until it has been silent for this many times its usual step. */
const STEPS_OVERDUE = 2;
const LEAST_WORTH_PRUNING = 10_000;

export interface Fixes {
  ids: Id[];
  /** Blank where a row has none. */
  names: string[];
  times: Float64Array;
  coords: Float64Array;
  attributes: Record<string, string[]>;
}

interface Entity {
  name: string;
  latest: number;
  /** The two latest times between its fixes. */
  steps: [number, number];
}

export class FixHistory {
  /** In order of first appearance. */
  readonly entities = new Map<Id, Entity>();
  /** The time of the latest fix. */
  latest = -Infinity;
  readonly #span: number;
  readonly #dim: number;
  #ids: Id[] = [];
  #times: number[] = [];
  #coords: number[] = [];
  /** A column may stop short, and have holes. */
  readonly #attributes = new Map<string, string[]>();
  #pruneAt = LEAST_WORTH_PRUNING;

  /** It keeps the fixes within `span` of the latest. */
  constructor(span: number, dim: number) {
    this.#span = span;
    this.#dim = dim;
  }

  /** No fix before this time is kept. */
  get cut(): number {
    return this.latest - this.#span;
  }

  nameOf(id: Id): string {
    return this.entities.get(id)?.name || String(id);
  }

  add({ ids, names, times, coords, attributes }: Fixes, isTaken: (row: number) => boolean): void {
    // It prunes first, so that the results which these fixes end still have their members' names.
    if (this.#ids.length >= this.#pruneAt) this.#prune();
    const columns = Object.entries(attributes).map(([name, values]) => {
      if (!this.#attributes.has(name)) this.#attributes.set(name, []);
      return { own: this.#attributes.get(name) as string[], values };
    });
    for (let row = 0; row < ids.length; row++) {
      if (!isTaken(row)) continue;
      for (const { own, values } of columns) own[this.#ids.length] = values[row];
      this.#ids.push(ids[row]);
      this.#times.push(times[row]);
      this.#coords.push(...coords.subarray(row * this.#dim, (row + 1) * this.#dim));
      this.#note(ids[row], names[row], times[row]);
    }
  }

  #note(id: Id, name: string, time: number): void {
    const entity: Entity = this.entities.get(id) ?? { name, latest: time, steps: [0, 0] };
    this.entities.set(id, entity);
    entity.name ||= name;
    if (time > entity.latest) entity.steps = [entity.steps[1], time - entity.latest];
    entity.latest = Math.max(entity.latest, time);
    this.latest = Math.max(this.latest, time);
  }

  #prune(): void {
    const { cut } = this;
    const rows = [...this.#times.keys()].filter((row) => this.#times[row] >= cut);
    const kept = <Value>(values: Value[]) => rows.map((row) => values[row]);
    this.#pruneAt = Math.max(LEAST_WORTH_PRUNING, 2 * rows.length);
    if (rows.length === this.#times.length) return;
    this.#coords = this.#coords.filter((_, at) => this.#times[Math.floor(at / this.#dim)] >= cut);
    this.#ids = kept(this.#ids);
    this.#times = kept(this.#times);
    for (const [name, values] of this.#attributes) this.#attributes.set(name, kept(values));
    for (const [id, { latest }] of this.entities) if (latest < cut) this.entities.delete(id);
  }

  /** A copy of all that it keeps. */
  fixes(): Fixes {
    this.#prune();
    const whole = ([name, values]: [string, string[]]) => [
      name,
      this.#ids.map((_, row) => values[row] ?? ""),
    ];
    return {
      ids: [...this.#ids],
      names: this.#ids.map((id) => this.nameOf(id)),
      times: Float64Array.from(this.#times),
      coords: Float64Array.from(this.#coords),
      attributes: Object.fromEntries([...this.#attributes].map(whole)),
    };
  }

  /**
   * The latest time at which all who report as usual have a place. The horizon also waits for those
   * who have fallen silent, and a picture that did so would stand still for one lost signal.
   */
  present(clock: number, horizon: number): number {
    let present = clock;
    for (const { latest, steps } of this.entities.values()) {
      if (clock - latest <= STEPS_OVERDUE * Math.max(...steps)) present = Math.min(present, latest);
    }
    return Math.max(present, horizon);
  }
}
