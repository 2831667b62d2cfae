/** The conditions that a data set is shown under. */
import type { Conditions } from "../../api/conditions.ts";
import type { Note } from "../../api/notes.ts";
import type { AnyQuery, Dataset } from "../../api/types.ts";
import { type CallOptions, createGraph, type WorkerGraph } from "../../api/worker.ts";

export const CONDITION_NAMES = [
  "where",
  "area",
  "minSpeed",
  "maxSpeed",
  "between",
  "with",
] as const;

/** As settings have them: `null` takes one away. */
export type GivenConditions = { [Name in keyof Conditions]?: Conditions[Name] | null };

/** Those that are on, always in one order. */
export function conditionsIn(given: GivenConditions): Conditions {
  const isOn = (value: unknown) => (value ?? "") !== "" && Object(value).length !== 0;
  const names = CONDITION_NAMES.filter((name) => isOn(given[name]));
  return Object.fromEntries(names.map((name) => [name, given[name]]));
}

export const hasConditions = (conditions: Conditions = {}): boolean =>
  Object.keys(conditions).length > 0;

export const areSameConditions = (one: Conditions = {}, other: Conditions = {}): boolean =>
  JSON.stringify(one) === JSON.stringify(other);

/** Such a note goes when its condition does. The others are about the data. */
export const isOfCondition = ({ code }: Note): boolean =>
  code === "nothing_passes" || code === "not_comparable" || code === "spikes";

/** A graph in a worker of its own, in which only what meets the conditions counts. */
export async function graphUnder(
  conditions: Conditions | undefined,
  data: Dataset,
  call: CallOptions,
): Promise<WorkerGraph<AnyQuery>> {
  const graph = await createGraph(data, call);
  if (!conditions || !hasConditions(conditions)) return graph;
  return graph.restrict(conditions).finally(() => graph.free());
}
