/** The proximity graph, which lies under every figure's results, and the key to its lines. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Dot } from "../../app/link.ts";
import { nameOf, namesOf, results, timeless } from "../engine.ts";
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

/** `leeway` names the orange lines, in a figure that has them. */
export function edgeKey(leeway?: string): TemplateResult {
  return html`<ul class="key"><li class="solid">near, and lasts τ</li><li class="dashed">near, but too brief</li>
    ${leeway ? html`<li class="dashed leeway">${leeway}</li>` : nothing}<li>no line: too far</li></ul>`;
}
