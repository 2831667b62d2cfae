/** What the rows and the places of some data have become in newer rows of the same data. */
import type { Id } from "../../api/types.ts";
import type { Viewpoint } from "../../render/geometry/camera.ts";
import type { Bounds, Place } from "../../render/geometry/layout.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Loaded, ViewData } from "../data/source.ts";
import type { Choice } from "./state.ts";

/** A camera at home shows this share of the home's side beyond it, on every side. */
const HOME_MARGIN = 0.08;
/** It also moves once the data takes up less than this share of the home's longer side. */
const LEAST_FILL = 0.25;

const longerSide = ([left, top, right, bottom]: Bounds) => Math.max(right - left, bottom - top);

/** Whether both have rows, and those are of one kind and in the same units. */
export function canSucceed(older: Loaded, newer: Loaded): boolean {
  const formOf = ({ data }: Loaded) => {
    const { dim, metric, timeUnit, lengthUnit, hasDates } = data as ViewData;
    return [data.kind ?? "points", dim, metric, timeUnit, lengthUnit, hasDates].join();
  };
  const hasRows = ({ data }: Loaded) =>
    (data.kind === "tracks" ? data.times : data.starts)?.length > 0;
  return hasRows(older) && hasRows(newer) && formOf(older) === formOf(newer);
}

export class Succession {
  readonly #older: ShownDataset;
  readonly #newer: ShownDataset;
  #rowsOfIds: Map<Id, number[]> | undefined;

  constructor(older: ShownDataset, newer: ShownDataset) {
    this.#older = older;
    this.#newer = newer;
  }

  #rowsOf(id: Id): number[] {
    const newer = this.#newer;
    if (!this.#rowsOfIds) {
      this.#rowsOfIds = new Map();
      for (let row = 0; row < newer.length; row++) {
        if (!newer.isPoint(row)) continue;
        const rows = this.#rowsOfIds.get(newer.idOf(row));
        if (rows) rows.push(row);
        else this.#rowsOfIds.set(newer.idOf(row), [row]);
      }
    }
    return this.#rowsOfIds.get(id) ?? [];
  }

  /** Nothing if it is gone. Of points with one id, it is the one that was alive at the same time. */
  row(oldRow: number): number | undefined {
    const rows = this.#rowsOf(this.#older.idOf(oldRow));
    const [start, end] = this.#older.lifespan(oldRow);
    const overlaps = (row: number) => {
      const [from, to] = this.#newer.lifespan(row);
      return from <= end && start <= to;
    };
    return rows.length === 1 ? rows[0] : rows.find(overlaps);
  }

  /** Nothing if any of them is gone. */
  rows(oldRows: readonly number[] | null | undefined): number[] | undefined {
    const rows = oldRows?.map((row) => this.row(row));
    return rows?.includes(undefined) ? undefined : (rows as number[] | undefined);
  }

  choice<Own extends Choice>(choice: Own | undefined): Own | undefined {
    const members = this.rows(choice?.members);
    return choice && members && { ...choice, members };
  }

  /** Values for each of the older rows, as values for each of the newer. */
  column<Value>(values: ArrayLike<Value>, absent: Value): Value[] {
    const column = new Array<Value>(this.#newer.length).fill(absent);
    for (let oldRow = 0; oldRow < values.length; oldRow++) {
      const row = this.row(oldRow);
      if (row !== undefined) column[row] = values[oldRow];
    }
    return column;
  }

  #place(place: Place): Place {
    const from = this.#older.pointData.layout.scaling;
    const to = this.#newer.pointData.layout.scaling;
    const along = (axis: number) =>
      (place[axis] * from.units[axis] + (from.middles[axis] - to.middles[axis])) / to.units[axis];
    return [along(0), along(1)];
  }

  viewpoint({ x, y, span }: Viewpoint): Viewpoint {
    const [from, to] = [this.#older, this.#newer].map(({ pointData }) => pointData.layout.scaling);
    const centre = this.#place([x, y]);
    return { x: centre[0], y: centre[1], span: span * (from.units[0] / to.units[0]) };
  }

  /** A camera's home stays where it is for as long as that shows the `fitting` one well. */
  home([left, top, right, bottom]: Bounds, fitting: Bounds): Bounds {
    const kept: Bounds = [...this.#place([left, top]), ...this.#place([right, bottom])];
    const holds = (axis: number) => {
      const margin = HOME_MARGIN * (kept[axis + 2] - kept[axis]);
      return fitting[axis] >= kept[axis] - margin && fitting[axis + 2] <= kept[axis + 2] + margin;
    };
    const isFilled = longerSide(fitting) >= LEAST_FILL * longerSide(kept);
    return holds(0) && holds(1) && isFilled ? kept : fitting;
  }
}
