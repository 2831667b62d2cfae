/** Typed values as the cells of a grid. `src/read/formats/columnar/value.rs` does the same. */
import { Instant } from "./grid.ts";

/** As far as Apache Arrow's library and Flechette describe a type alike. */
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
  plain: 0,
  float: 3,
  binary: 4,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  interval: 11,
  list: 12,
  struct: 13,
  union: 14,
  fixedBinary: 15,
  fixedList: 16,
  map: 17,
  duration: 18,
  largeBinary: 19,
  largeList: 21,
  binaryView: 23,
};

const DAY = 86_400_000;
/** A twelfth of a year. */
const MONTH = (365.25 * DAY) / 12;
/** As many digits as a number holds exactly. */
const MOST_DIGITS = 15;
/** Not a blank, since a blank end means still alive. */
const UNREAD = "(a type that is not read)";

type Convert = (value: unknown) => unknown;

/** A column of the grid, and how to get its cell from a value of the field that it is in. */
export interface Leaf {
  name: string;
  cell: Convert;
}

/** A struct has a leaf for each of its fields. Numbers for decimals are scaled, unless `isRaw`. */
export function leaves(name: string, given: ArrowType, isRaw: boolean): Leaf[] {
  const type = given.dictionary ?? given;
  if (type.typeId !== TYPES.struct) {
    const convert = converter(type, isRaw);
    return [
      { name, cell: (value) => (value === null || value === undefined ? null : convert(value)) },
    ];
  }
  return (type.children ?? []).flatMap((field) =>
    leaves(`${name}.${field.name}`, field.type, isRaw).map((leaf) => ({
      name: leaf.name,
      cell: (value) => leaf.cell(Object(value)[field.name]),
    })),
  );
}

/** The shortest decimal that rounds to a single-precision number: 0.1, not 0.100000001. */
function asTyped(single: number): number {
  for (let scale = 1; scale < 1e16; scale *= 10) {
    const decimal = Math.floor(single * scale + 0.5) / scale;
    if (Math.fround(decimal) === single) return decimal;
  }
  return single;
}

const hexadecimal = (bytes: Uint8Array) =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Bytes may be text that the writer did not mark as such. */
function textOrDigits(bytes: Uint8Array): string {
  const text = UTF8.decode(bytes);
  return /[\p{Cc}\ufffd]/u.test(text) ? hexadecimal(bytes) : text;
}

/** One with more digits than a number holds is kept as text, since as an id it must stay distinct. */
function decimal(unscaled: unknown, scale: number): number | string {
  // Parquet has the most significant byte first.
  const digits =
    unscaled instanceof Uint8Array
      ? String(BigInt.asIntN(8 * unscaled.length, BigInt(`0x0${hexadecimal(unscaled)}`)))
      : String(unscaled);
  const text = scale === 0 ? digits : `${digits}e${-scale}`;
  return digits.replaceAll(/^[-0]+|0+$/g, "").length <= MOST_DIGITS ? Number(text) : text;
}

/** In milliseconds. Each library has its own parts for each of the three units. */
function interval(value: unknown, unit: number): number {
  if (typeof value === "number") return value * MONTH;
  if (value instanceof Uint8Array) {
    const [months, days, milliseconds] = new Uint32Array(value.slice().buffer);
    return months * MONTH + days * DAY + milliseconds;
  }
  const [a, b, low, high = 0] = Array.from(value as Iterable<number>, Number);
  if (unit === 0) return (12 * a + b) * MONTH;
  if (unit === 1) return a * DAY + b;
  const nanoseconds = value instanceof Int32Array ? (low >>> 0) + high * 2 ** 32 : low;
  return a * MONTH + b * DAY + nanoseconds / 1e6;
}

function timeOfDay(milliseconds: number): string {
  // fastparquet writes durations as times of day.
  if (milliseconds < 0 || milliseconds >= DAY) return `${milliseconds} ms`;
  const micros = String(Math.min(Math.round((milliseconds % 1000) * 1000), 999_999));
  const fraction = `.${micros.padStart(6, "0")}`.replace(/\.?0*$/, "");
  return new Date(milliseconds).toJSON().slice(11, 19) + fraction;
}

/** For the items of a list, where anything but a number is NaN. */
function listConverter(item: ArrowType | undefined, isRaw: boolean): Convert {
  const isTime = [TYPES.date, TYPES.time, TYPES.timestamp, TYPES.duration].includes(
    item?.typeId ?? 0,
  );
  if (isTime) return (list) => Array.from(list as Iterable<unknown>, () => Number.NaN);
  if (item?.typeId !== TYPES.decimal) return (list) => list;
  const convert = converter(item, isRaw);
  return (list) =>
    Array.from(list as Iterable<unknown>, (value) =>
      value === null ? value : Number(convert(value)),
    );
}

/** For values that are not null. */
function converter(
  { typeId, unit = 0, scale = 0, precision, children }: ArrowType,
  isRaw: boolean,
): Convert {
  const milliseconds = (value: unknown) => (1000 * Number(value)) / 1000 ** unit;
  switch (typeId) {
    case TYPES.date:
    case TYPES.timestamp:
      return (value) => new Instant(Number(value));
    case TYPES.duration:
      return (value) => `${milliseconds(value)} ms`;
    case TYPES.interval:
      return (value) => `${interval(value, unit)} ms`;
    case TYPES.time:
      return (value) => timeOfDay(milliseconds(value));
    case TYPES.float:
      return (value) => (precision === 1 ? asTyped(value as number) : value);
    case TYPES.decimal:
      return (value) => (typeof value === "number" && !isRaw ? value : decimal(value, scale));
    case TYPES.binary:
    case TYPES.largeBinary:
    case TYPES.binaryView:
      return (value) => textOrDigits(value as Uint8Array);
    case TYPES.fixedBinary:
      return (value) => hexadecimal(value as Uint8Array);
    case TYPES.list:
    case TYPES.largeList:
    case TYPES.fixedList:
      return listConverter(children?.[0].type, isRaw);
    case TYPES.map:
    case TYPES.union:
      return () => UNREAD;
    default:
      return (value) => value;
  }
}
