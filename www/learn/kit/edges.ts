/** The proximity graph, which lies under every figure's results, and the key to its lines. */
import type { TemplateResult } from "lit-html";
import type { Dot } from "../../app/link.ts";
import { nameOf, namesOf, results, timeless } from "../engine.ts";
import { type KeyEntry, key } from "./key.ts";
import { shape } from "./plane.ts";

export interface Bounds {
  radius: number;
  tau: number;
}

/** A line for each pair that is near: solid if it lasts tau, and dashed if it does not. */
export function edges(
  dots: Dot[],
  { radius, tau }: Bounds,
  isPresent: (row: number) => boolean = () => true,
): TemplateResult[] {
  const durable = new Set(namesOf(results(dots, { pattern: "edge", radius, tau })));
  return results(timeless(dots), { pattern: "edge", radius, tau: 0 })
    .filter(({ members }) => members.every(isPresent))
    .map(({ members }) =>
      shape(dots, members, durable.has(nameOf(members)) ? "edge" : "edge brief"),
    );
}

/** `more` are the figure's own marks. */
export const edgeKey = (...more: KeyEntry[]): TemplateResult =>
  key([
    { mark: "line", label: "near, and lasts τ" },
    { mark: "line dashed", label: "near, but too brief" },
    ...more,
    { label: "no line: too far" },
  ]);
