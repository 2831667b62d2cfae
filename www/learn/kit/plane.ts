/** The plane: points that may be dragged or picked, over whatever a figure draws among them. */
import { html, nothing, svg, type TemplateResult } from "lit-html";
import { type Pattern, patternInfo } from "../../api/patterns.ts";
import { letter } from "../../app/link.ts";
import type { Cell, Place } from "../engine.ts";
import { listeners, within } from "./handle.ts";

export const WIDTH = 100;
export const HEIGHT = 56;
/** A point stays this far inside the edges, so that all of it shows. */
const MARGIN = 3;
/** How far an arrow key moves a point. */
const KEY_STEP = 2;

export interface Plane<Point> {
  /**
   * The classes of a point: `faint`, `on`, `anchor` or `may`; `fixed` for one that stays put;
   * `small` for one that also has no letter; and `pin` for one whose letter is above it, `below`
   * or to its `left` or `right`, so that it hides no cell.
   */
  className?(row: number): string;
  name?(row: number): string;
  /** What a screen reader calls a point, if not "Point" and its name. */
  title?(row: number): string;
  /** Drawn as a ruler, to judge distances by. */
  radius?: number;
  onMove?(dots: Point[]): void;
  onPick?(row: number): void;
}

export function plane<Point extends Place>(
  dots: Point[],
  drawing: unknown,
  { className, name = letter, title, radius, onMove, onPick }: Plane<Point> = {},
): TemplateResult {
  const point = ({ x, y }: Place, row: number) => {
    const classes = `dot ${className?.(row) ?? ""}`;
    const place = `left: ${(100 * x) / WIDTH}%; bottom: ${(100 * y) / HEIGHT}%`;
    const label = html`<span>${name(row)}</span>`;
    const isSmall = classes.includes("small");
    if (isSmall || classes.includes("fixed") || !(onMove || onPick))
      return html`<span class=${classes} .style=${place} aria-hidden="true">${isSmall ? nothing : label}</span>`;
    const put = (x: number, y: number) =>
      onMove?.(
        dots.with(row, {
          ...dots[row],
          x: within(x, MARGIN, WIDTH - MARGIN),
          y: within(y, MARGIN, HEIGHT - MARGIN),
        }),
      );
    const { grab, drag, press } = listeners({
      to: (across, down) => put(across * WIDTH, (1 - down) * HEIGHT),
      by: (right, up) => put(x + KEY_STEP * right, y + KEY_STEP * up),
    });
    return html`<button type="button" class="${classes} ${onMove ? "handle" : ""}" .style=${place}
      aria-label="${title?.(row) ?? `Point ${name(row)}`}${onMove ? `, at ${x}, ${y}. Arrow keys move it` : ""}" @click=${() => onPick?.(row)}
      @pointerdown=${onMove && grab} @pointermove=${onMove && drag} @keydown=${onMove && press}>${label}</button>`;
  };
  return html`<div class="plane">
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" aria-hidden="true"><g transform="matrix(1 0 0 -1 0 ${HEIGHT})">${drawing}</g></svg>
    ${radius === undefined ? nothing : html`<span class="ruler" .style=${`width: ${(100 * radius) / WIDTH}%`}>r = ${radius}</span>`}
    ${dots.map(point)}</div>`;
}

/** A result as the explorer draws it. */
export function shape(
  dots: Place[],
  members: number[],
  className = "",
  pattern: Pattern = members.length === 2 ? "edge" : "triangle",
): TemplateResult {
  const { lines, faces } = patternInfo(pattern).figure;
  const path = (places: number[], run: number) =>
    places
      .map((place) => dots[members[place]])
      .map(({ x, y }, at) => `${at % run ? "L" : "M"}${x},${y}`)
      .join("");
  const fills = Array.from(
    { length: faces.length / 3 },
    (_, face) => svg`<path class="face" d=${path(faces.slice(3 * face, 3 * face + 3), 3)} />`,
  );
  return svg`<g class="shape ${className}">${fills}<path class="lines" d=${path(lines, 2)} /></g>`;
}

export const disc = ({ x, y }: Place, radius: number, className = ""): TemplateResult =>
  svg`<circle class="disc ${className}" cx=${x} cy=${y} r=${radius} />`;

/** A cell at its true size. It is a path, since a rectangle with no width is not drawn. */
export const box = ({ left, bottom, right, top }: Cell, className = ""): TemplateResult =>
  svg`<path class="cell ${className}" d="M${left},${bottom}H${right}V${top}H${left}Z" />`;

/** Everywhere that is within `radius` of a cell. For a lone point, that is a disc. */
export const reach = ({ left, bottom, right, top }: Cell, radius: number): TemplateResult =>
  svg`<rect class="reach" x=${left - radius} y=${bottom - radius} width=${right - left + 2 * radius} height=${top - bottom + 2 * radius} rx=${radius} />`;

/** A band round some points, none of which lies among the others. */
export function hull(corners: Place[], className = ""): TemplateResult {
  const mean = (axis: "x" | "y") =>
    corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
  const angle = ({ x, y }: Place) => Math.atan2(y - mean("y"), x - mean("x"));
  const ring = corners.toSorted((a, b) => angle(a) - angle(b)).map(({ x, y }) => `${x},${y}`);
  return svg`<polygon class="hull ${className}" points=${ring.join(" ")} />`;
}
