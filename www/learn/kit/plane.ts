/** The plane: points that may be dragged or picked, over whatever a figure draws among them. */
import { html, nothing, svg, type TemplateResult } from "lit-html";
import { type Pattern, patternInfo } from "../../api/patterns.ts";
import { type Dot, letter } from "../../app/link.ts";
import { listeners, within } from "./handle.ts";

export const [WIDTH, HEIGHT] = [100, 56];

export interface Plane {
  /** The classes of a point: `faint`, `on`, `anchor` or `may`; and `small` for one with no letter. */
  look?(row: number): string;
  name?(row: number): string;
  onMove?(dots: Dot[]): void;
  onPick?(row: number): void;
}

export function plane(
  dots: Dot[],
  drawing: unknown,
  { look, name = letter, onMove, onPick }: Plane = {},
): TemplateResult {
  const point = ([x, y, ...times]: Dot, row: number) => {
    const [classes, place] = [
      `dot ${look?.(row) ?? ""}`,
      `left: ${(100 * x) / WIDTH}%; bottom: ${(100 * y) / HEIGHT}%`,
    ];
    const isSmall = classes.includes("small");
    if (isSmall || !(onMove || onPick))
      return html`<span class=${classes} .style=${place} aria-hidden="true">${isSmall ? nothing : name(row)}</span>`;
    const put = (x: number, y: number) =>
      onMove?.(dots.with(row, [within(x, 3, WIDTH - 3), within(y, 3, HEIGHT - 3), ...times]));
    const { grab, drag, press } = listeners({
      to: (across, down) => put(across * WIDTH, (1 - down) * HEIGHT),
      by: (right, up) => put(x + 2 * right, y + 2 * up),
    });
    return html`<button type="button" class="${classes} ${onMove ? "handle" : ""}" .style=${place}
      aria-label="Point ${name(row)}${onMove ? `, at ${x}, ${y}. Arrow keys move it` : ""}" @click=${() => onPick?.(row)}
      @pointerdown=${onMove && grab} @pointermove=${onMove && drag} @keydown=${onMove && press}>${name(row)}</button>`;
  };
  return html`<div class="plane">
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" aria-hidden="true"><g transform="matrix(1 0 0 -1 0 ${HEIGHT})">${drawing}</g></svg>
    ${dots.map(point)}</div>`;
}

/** A result as the explorer draws it. */
export function shape(
  dots: Dot[],
  members: number[],
  look = "",
  pattern: Pattern = members.length === 2 ? "edge" : "triangle",
): TemplateResult {
  const { lines, faces } = patternInfo(pattern).figure;
  const path = (places: number[], run: number) =>
    places
      .map((place, at) => `${at % run ? "L" : "M"}${dots[members[place]].slice(0, 2)}`)
      .join("");
  const fills = Array.from(
    { length: faces.length / 3 },
    (_, face) => svg`<path class="face" d=${path(faces.slice(3 * face, 3 * face + 3), 3)} />`,
  );
  return svg`<g class="shape ${look}">${fills}<path class="lines" d=${path(lines, 2)} /></g>`;
}

export const disc = ([x, y]: Dot, radius: number, look = ""): TemplateResult =>
  svg`<circle class="disc ${look}" cx=${x} cy=${y} r=${radius} />`;

/** A box of the tree, with a `margin` so that it goes round its points and not through them. */
export function box(
  [left, bottom, right, top]: number[],
  margin: number,
  look: string,
): TemplateResult {
  return svg`<rect class="box ${look}" x=${left - margin} y=${bottom - margin} width=${right - left + 2 * margin} height=${top - bottom + 2 * margin} rx=${margin / 2} />`;
}
