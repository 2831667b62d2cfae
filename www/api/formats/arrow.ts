/** Arrow tables, from Apache Arrow's library or from Flechette, as a grid. */
import { GridBuilder, type GridColumn, Instant, type SizeCheck } from "./grid.ts";

/** What both libraries' tables have in common. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { name: string; type: unknown }[] };
  getChildAt(index: number): Iterable<unknown> | null;
}

interface ArrowType {
  typeId: number;
  unit: number;
  scale: number;
  dictionary?: ArrowType;
  children: { name: string; type: ArrowType }[];
}

/** From the Arrow format's schema. */
const [BINARY, DECIMAL, DATE, TIMESTAMP, STRUCT, FIXED_BINARY, DURATION] = [
  4, 7, 8, 10, 13, 15, 18,
];

export function isArrowTable(value: object): value is ArrowTable {
  return "schema" in value && "getChildAt" in value;
}

function converter({
  typeId,
  unit,
  scale,
  dictionary,
  children,
}: ArrowType): (value: unknown) => unknown {
  if (dictionary) return converter(dictionary);
  switch (typeId) {
    case DATE:
    case TIMESTAMP:
      return (value) => new Instant(Number(value));
    case DURATION:
      return (value) => `${(1000 * Number(value)) / 1000 ** unit} ms`;
    case DECIMAL:
      return (value) => (typeof value === "number" ? value : Number(`${value}e${-scale}`));
    case BINARY:
      return (value) => new TextDecoder().decode(value as Uint8Array);
    case FIXED_BINARY:
      return (value) =>
        Array.from(value as Uint8Array, (byte) => byte.toString(16).padStart(2, "0")).join("");
    case STRUCT: {
      const fields = children.map(({ name, type }) => [name, converter(type)] as const);
      return (value) =>
        Object.fromEntries(
          fields.map(([name, convert]) => [name, present(Object(value)[name], convert)]),
        );
    }
    default:
      return (value) => value;
  }
}

function present(value: unknown, convert: (value: unknown) => unknown): unknown {
  return value === null || value === undefined ? null : convert(value);
}

export function arrowGrid(table: ArrowTable, check?: SizeCheck): GridColumn[] {
  const grid = new GridBuilder(table.numRows, check);
  table.schema.fields.forEach(({ name, type }, index) => {
    const convert = converter(type as ArrowType);
    if ((type as ArrowType).typeId !== STRUCT) grid.column(name);
    let row = 0;
    for (const value of table.getChildAt(index) ?? [])
      grid.put(name, row++, present(value, convert));
  });
  return grid.finish();
}
