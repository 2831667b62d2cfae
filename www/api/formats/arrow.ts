/** Arrow tables, from Apache Arrow's library or from Flechette, as a grid. */
import { GridBuilder, type GridColumn, Instant, type SizeCheck } from "./grid.ts";

/** What both libraries' tables have in common. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { name: string; type: unknown }[] };
  getChildAt(index: number): Iterable<unknown> | null;
}

export interface ArrowType {
  typeId: number;
  /** From 0 for seconds to 3 for nanoseconds. */
  unit?: number;
  scale?: number;
  /** 1 for single precision. */
  precision?: number;
  dictionary?: ArrowType;
  children?: readonly { name: string; type: ArrowType }[];
}

/** From the Arrow format's schema. */
export const TYPES = {
  float: 3,
  binary: 4,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  struct: 13,
  fixedBinary: 15,
  duration: 18,
};

export function isArrowTable(value: object): value is ArrowTable {
  return "schema" in value && "getChildAt" in value;
}

/** The shortest decimal that rounds to a single-precision number: 0.1, not 0.100000001. */
function asTyped(single: number): number {
  for (let scale = 1; scale < 1e16; scale *= 10) {
    const decimal = Math.floor(single * scale + 0.5) / scale;
    if (Math.fround(decimal) === single) return decimal;
  }
  return single;
}

/** Turns values of a type, null among them, into those that a grid takes. */
export function converter(type: ArrowType): (value: unknown) => unknown {
  const convert = presentConverter(type.dictionary ?? type);
  return (value) => (value === null || value === undefined ? null : convert(value));
}

function presentConverter({
  typeId,
  unit = 0,
  scale = 0,
  precision,
  children,
}: ArrowType): (value: unknown) => unknown {
  const milliseconds = (value: unknown) => (1000 * Number(value)) / 1000 ** unit;
  switch (typeId) {
    case TYPES.date:
    case TYPES.timestamp:
      return (value) => new Instant(Number(value));
    case TYPES.duration:
      return (value) => `${milliseconds(value)} ms`;
    case TYPES.time:
      return (value) =>
        new Date(milliseconds(value))
          .toJSON()
          ?.slice(11)
          .replace(/(\.000)?Z/, "");
    case TYPES.float:
      return (value) => (precision === 1 ? asTyped(value as number) : value);
    case TYPES.decimal:
      return (value) => (typeof value === "number" ? value : Number(`${value}e${-scale}`));
    case TYPES.binary:
      return (value) => new TextDecoder().decode(value as Uint8Array);
    case TYPES.fixedBinary:
      return (value) =>
        Array.from(value as Uint8Array, (byte) => byte.toString(16).padStart(2, "0")).join("");
    case TYPES.struct: {
      const fields = (children ?? []).map(({ name, type }) => ({ name, convert: converter(type) }));
      return (value) =>
        Object.fromEntries(fields.map(({ name, convert }) => [name, convert(Object(value)[name])]));
    }
    default:
      return (value) => value;
  }
}

export function arrowGrid(table: ArrowTable, check?: SizeCheck): GridColumn[] {
  const grid = new GridBuilder(table.numRows, check);
  table.schema.fields.forEach(({ name, type }, index) => {
    const convert = converter(type as ArrowType);
    if ((type as ArrowType).typeId !== TYPES.struct) grid.column(name);
    let row = 0;
    for (const value of table.getChildAt(index) ?? []) grid.put(name, row++, convert(value));
  });
  return grid.finish();
}
