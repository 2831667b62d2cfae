/** What keeps the picture following the settings: a view of a graph, or a stream. */
import type { DeltaArrays } from "../../api/batch.ts";
import type { Pattern } from "../../api/types.ts";
import type { DrawnResults } from "../../render/drawn.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { Settings } from "../session/settings.ts";

/** What is on the canvas. */
export interface Picture {
  settings: Settings;
  drawn: DrawnResults;
  /** The number of results, unless they are still being counted. */
  total: bigint | undefined;
  /** The durabilities at the ends of the colour ramp. */
  range: [number, number];
  change: { added: number; removed: number; milliseconds: number };
}

export interface DriverListener {
  /** `delta` leads from the results drawn before, or from none if the picture `isFresh`. */
  picture(picture: Picture, delta?: DeltaArrays, isFresh?: boolean): void;
  /** How far long work has come; nothing once the picture and its count are up to date. */
  progress(share: number | undefined): void;
  error(error: unknown): void;
}

export interface Driver {
  /** `budget` is how many triangles may be drawn. */
  follow(settings: Settings, budget: number): void;
  cancel(): void;
  close(): void;
}

/** How many of a pattern take as long to draw as `budget` triangles. */
export function budgetFor(pattern: Pattern, budget: number): number {
  const lines = patternInfo(pattern).figure.lines.length / 2;
  return lines <= 3 ? budget : Math.max(1, Number(Math.round((3 * budget) / lines).toPrecision(2)));
}

export const isPartial = ({ total, drawn }: Picture): boolean =>
  total === undefined || total > drawn.slots.length;
