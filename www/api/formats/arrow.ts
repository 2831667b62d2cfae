/** Arrow tables, from Apache Arrow's library or from Flechette, as a grid. */
import { type Grid, GridBuilder, type SizeCheck } from "./grid.ts";
import { type ArrowType, leaves } from "./values.ts";

/** What both libraries' tables have in common. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { name: string; type: unknown }[] };
  getChildAt(index: number): Iterable<unknown> | null;
}

export function isArrowTable(value: object): value is ArrowTable {
  return "schema" in value && "getChildAt" in value;
}

/** Numbers for decimals are scaled, unless `isRaw`. */
export function arrowGrid(table: ArrowTable, check?: SizeCheck, isRaw = false): Grid {
  const grid = new GridBuilder(table.numRows, check);
  const { fields } = table.schema;
  fields.forEach((field, index) => {
    for (const { name, cell } of leaves(field.name, field.type as ArrowType, isRaw)) {
      grid.column(name);
      try {
        let row = 0;
        for (const value of table.getChildAt(index) ?? []) grid.put(name, row++, cell(value));
      } catch (cause) {
        grid.spoil(name, "Arrow", cause);
      }
    }
  });
  return { columns: grid.finish(), file: geoArrow(fields) };
}

/** The first field of GeoArrow, if there is one, and what it says of itself. */
export function geoArrow(fields: readonly { name: string }[]): NonNullable<Grid["file"]> {
  const about = (field: object | undefined, key: string): string =>
    Object(field).metadata?.get(`ARROW:extension:${key}`) ?? "";
  const geometry = fields.find((field) => about(field, "name").startsWith("geoarrow"));
  return { field: geometry?.name, about: about(geometry, "metadata") };
}
