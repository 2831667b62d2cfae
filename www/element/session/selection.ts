/** What is hovered and what is selected, and the marks that they leave on the picture. */
import type { Batch } from "../../api/batch.ts";
import { connectionOf } from "../../api/remote/graph.ts";
import type { Pixel } from "../../render/plotter.ts";
import type { Highlight } from "../../render/render-state.ts";
import { LatestTask } from "./latest-task.ts";
import { splitPattern } from "../text/patterns.ts";
import type { Session } from "./session.ts";

/** How near the pointer must be to a point, in CSS pixels, to hover and to beat a pattern. */
const [REACH, CLOSE] = [14, 6];
const MOST_OUTLINED = 400;

export interface Hover {
  row: number;
  /** Other points at the same spot. */
  others: number;
  /** The pointer's place on the canvas, as shares of its width and height. */
  x: number;
  y: number;
}

/** What the engine says of the selection. */
export interface SelectionDetails {
  rows: readonly number[];
  /** From each member to each. */
  distances: Float64Array;
  witnesses: Batch | undefined;
}

export class Selection {
  hover: Hover | undefined;
  /** The row of a point, or the rows of a pattern. */
  selection: number[] | undefined;
  readonly details = new LatestTask<SelectionDetails>(() => this.#session.host.render());
  readonly #session: Session;
  /** What the pointer is on, in the picture or in the list. */
  #touched: number[] = [];
  #arity: number | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  #busiest(rows: number[]): number | undefined {
    const { picture, dataset } = this.#session;
    const length = (row: number) => dataset.lifespans[2 * row + 1] - dataset.lifespans[2 * row];
    const count = (row: number) => picture?.drawn.counts[row] ?? 0;
    return rows.reduce(
      (a, b) => ((count(b) - count(a) || length(b) - length(a)) > 0 ? b : a),
      rows[0],
    );
  }

  point(pixel: Pixel | undefined): void {
    const { scene } = this.#session;
    const rows = pixel ? scene.pointsAt(pixel, REACH) : [];
    const [row, { width, height }] = [this.#busiest(rows), scene.camera];
    this.hover =
      pixel && row !== undefined
        ? { row, others: rows.length - 1, x: pixel[0] / width, y: pixel[1] / height }
        : undefined;
    this.touch(row === undefined ? [] : [row]);
    this.#session.host.render();
  }

  touch(rows: number[]): void {
    if (rows.join() === this.#touched.join()) return;
    this.#touched = rows;
    this.#mark();
    this.#tell("hover", rows);
  }

  click(pixel: Pixel): void {
    const { scene, picture, host } = this.#session;
    const [close, near] = [CLOSE, REACH].map((reach) =>
      this.#busiest(scene.pointsAt(pixel, reach)),
    );
    const isOnPoint = close !== undefined && picture?.drawn.counts[close];
    const selection = isOnPoint
      ? [close]
      : (scene.patternAt(pixel) ?? (near === undefined ? null : [near]));
    host.ask({ selection });
  }

  /** Rows that are not points of this data select nothing. */
  select(rows: readonly number[] | undefined): void {
    const selection =
      rows?.length && rows.every((row) => this.#session.dataset.isPoint(row)) ? [...rows] : undefined;
    if (selection?.join() === this.selection?.join()) return;
    this.selection = selection;
    this.#session.results.followSelection();
    this.#study();
    this.#tell("select", selection ?? []);
  }

  /** Brings the selection to the middle of the picture, with its surroundings. */
  flyToSelection(): void {
    const { dataset, queryControls, scene } = this.#session;
    const { positions, lengthOf, kind } = dataset.pointData.layout;
    const [first, ...others] = (this.selection ?? []).map((row) => [
      positions[2 * row],
      positions[2 * row + 1],
    ]);
    if (!first) return;
    const apart = Math.max(0, ...others.map(([x, y]) => Math.hypot(x - first[0], y - first[1])));
    const span = Math.max(
      6 * (lengthOf(queryControls.radius.amount, dataset.metric) || 5),
      kind === "map" && apart > 180 ? 0 : 3 * apart,
    );
    scene.camera.flyTo({ x: first[0], y: first[1], span: Math.min(span, 130) });
  }

  /** Follows a new picture. */
  refresh(): void {
    const { picture, dataset, host } = this.#session;
    const [before, arity] = [this.#arity, picture?.drawn.figure.arity];
    this.#arity = arity;
    const { selection = [] } = this;
    const isGone =
      selection.some((row) => !dataset.isPoint(row)) ||
      (selection.length > 1 && selection.length !== arity);
    if (isGone) host.ask({ selection: null });
    if (before !== arity || this.#touched.some((row) => !dataset.isPoint(row)))
      this.point(undefined);
    this.#study();
  }

  #study(): void {
    const [{ graph, picture, host }, rows] = [this.#session, this.selection];
    this.#mark();
    host.render();
    if (!graph || !picture) return;
    const { settings } = picture;
    const isScored = splitPattern(settings.pattern).kind.score;
    this.details.want(
      rows && rows.length > 1 && [rows, isScored && { ...settings, tau: 0 }],
      async () => {
        if (!rows || rows.length < 2) return undefined;
        const distances = await connectionOf(graph).call("distances", [Uint32Array.from(rows)]);
        const witnesses = isScored
          ? await graph.witnesses(settings, rows[0], rows[1]).catch(() => undefined)
          : undefined;
        return { rows, distances, witnesses };
      },
    );
  }

  #mark(): void {
    this.#session.scene.setHighlights([
      ...this.#focus(this.selection ?? [], true),
      ...this.#focus(this.#touched, false),
    ]);
  }

  #focus(rows: number[], isNamed: boolean): Highlight[] {
    const { picture, dataset } = this.#session;
    if (!picture || rows.length === 0) return [];
    const [{ drawn, settings }, [first]] = [picture, rows];
    const marks = rows.map((row) => ({ row, label: isNamed ? dataset.name(row) : undefined }));
    if (rows.length > 1)
      return rows.length === drawn.figure.arity ? [{ marks, groups: [rows] }] : [];
    const disc = (radius: number) => dataset.pointData.layout.disc(first, radius, dataset.metric);
    const groups = drawn.around(first, MOST_OUTLINED).map((slot) => [...drawn.slots.members(slot)]);
    return [
      {
        marks,
        groups,
        discs: [
          disc(settings.radius),
          settings.eps > 0 ? disc(settings.radius * (1 + settings.eps)) : [],
        ],
      },
    ];
  }

  #tell(name: "hover" | "select", rows: number[]): void {
    this.#session.host.emit(name, {
      rows: [...rows],
      names: rows.map((row) => this.#session.dataset.name(row)),
    });
  }
}
