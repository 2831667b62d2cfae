/** The data set for each kind of input. Those of tracks and of contact lists load on demand. */
import type { CallOptions } from "../../api/worker.ts";
import type { Queries } from "./queries.ts";
import type { Recipe, ShownDataset } from "./shown-dataset.ts";
import { StoredPoints } from "./stored-points.ts";

export type StoredData = ShownDataset & { readonly queries: Queries };

/** It has a worker, until its queries are freed. */
export async function openDataset(recipe: Recipe, call: CallOptions): Promise<StoredData> {
  const { loaded, conditions = {} } = recipe;
  let { data } = loaded;
  if (conditions.where ?? conditions.between ?? conditions.with) {
    const { readAttributes } = await import("./attributes.ts");
    data = { ...data, attributes: (await readAttributes(loaded, call.signal)).attributes };
  }
  if (data.kind === "tracks") return (await import("./tracks.ts")).Tracks.open(recipe, data, call);
  if (data.kind !== "contacts" && data.kind !== "visits")
    return StoredPoints.open(recipe, data, call);
  return (await import("./contact-list.ts")).ContactList.open(recipe, data, call);
}
