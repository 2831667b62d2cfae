/** What keeps the picture following a query: a view of a graph, or a stream. */
import type { DeltaArrays } from "../../api/batch.ts";
import type { Scene } from "../../render/scene.ts";
import type { DrawnResults } from "../../render/state/drawn.ts";
import type { FullQuery, Slider } from "../data/queries.ts";
import type { Summed } from "../data/summed.ts";

/** Which edges lie under the patterns: the pairs that last tau, all that are near, or none. */
export const EDGE_CHOICES = ["durable", "near", "none"] as const;
export type EdgeChoice = (typeof EDGE_CHOICES)[number];

/** The part of the scene that a driver writes to. */
export type DriverScene = Pick<Scene, "show" | "apply" | "setAppearance" | "refreshPoints">;

/** What the picture should come to show. */
export interface Goal {
  query: FullQuery;
  edges: EdgeChoice;
  /** How many triangles may be drawn, and as many edges. */
  budget: number;
}

export interface DrawnEdges {
  drawn: DrawnResults;
  /** Whether only the most durable are drawn. */
  isPartial: boolean;
}

/** The results that are drawn, and the query that they answer. */
export interface Picture {
  /** The query that it answers, which lags the settings while work goes on. */
  query: FullQuery;
  drawn: DrawnResults;
  /** The number of results, unless they are still being counted. */
  total: bigint | undefined;
  /** Where members can meet several times: how many sets the results are of, if that is known. */
  sets?: number;
  /** If the query has a `total`: the totals at any tau, and how many of them reach this one. */
  summed?: { table: Summed; length: number };
  /** The durabilities at the ends of the colour ramp. */
  range: [least: number, most: number];
  /** Past the budget, and for totals, it is the change in their number. It comes with the `total`. */
  change: { added: number; removed: number; milliseconds: number };
}

export interface DriverListener {
  /** `delta` leads from the results drawn before, or from none if the picture `isFresh`. */
  picture(picture: Picture, delta?: DeltaArrays, isFresh?: boolean): void;
  edges(edges: DrawnEdges | undefined): void;
  /** How far long work has come; nothing once the picture and its count are up to date. */
  progress(share: number | undefined): void;
  error(error: unknown): void;
}

/**
 * A driver alone writes results to the scene. After `follow` it tells of any number of pictures,
 * or of an error, and then that there is no more progress. After `close` it tells nothing.
 */
export interface Driver {
  /** Replaces any goal that is waiting. */
  follow(goal: Goal): void;
  /** If there is no other work, does ahead of time what a slider's next step would need. */
  rehearse(slider: Slider): void;
  /** Stops the work in progress, and leaves the picture as it is. */
  cancel(): void;
  /** Releases the graph or the stream. */
  close(): void;
}

export const isPartial = ({ total, drawn }: Picture): boolean =>
  total === undefined || total > drawn.slots.length;

/** Nothing if no edges are wanted, or if the patterns are those very edges. */
export function edgeQueryOf({ query, edges }: Goal): FullQuery | undefined {
  if (edges === "none" || (edges === "durable" && query.pattern === "edge")) return undefined;
  return { ...query, pattern: "edge", tau: edges === "near" ? 0 : query.tau };
}
