/**
 * The attributes of a data set. They stay in JavaScript, and a column is sent to WebAssembly only
 * when something names it.
 */
import { asList, asObject } from "./checks.ts";
import { joinTexts, splitTexts } from "./formats/texts.ts";
import type { Attributes, AttributeValue, Id } from "./types.ts";

/** What tests can be asked about. */
export interface Described {
  attributes: Attributes | undefined;
  /** The id of each member, unless members go by their numbers. */
  ids: ArrayLike<Id> | undefined;
  /** The name of the column that the ids came from. */
  idColumn: string | undefined;
}

/** A column that is not needed has only its name, for an error to list. Texts are joined. */
export interface SentAttributes {
  columns: { name: string; texts?: string[]; numbers?: Float64Array }[];
  ids: string[];
  idColumn: string | undefined;
}

function textOf(value: AttributeValue): string {
  if (value instanceof Date) return value.toJSON() ?? "";
  return String(value ?? "");
}

function cellsOf(name: string, given: ArrayLike<AttributeValue>) {
  const values = asList(`the attribute ${name}`, given);
  const isOfNumbers = Array.prototype.every.call(values, (value) => typeof value === "number");
  if (isOfNumbers) return { numbers: Float64Array.from(values as ArrayLike<number>) };
  return { texts: joinTexts(Array.from(values, textOf)) };
}

/**
 * All that the engine could need for the attributes with these names. It matches them in any case,
 * and finds `class` in `class_a` and `class_b`.
 */
export function attributesNamed(
  names: string[],
  { attributes = {}, ids = [], idColumn }: Described,
): SentAttributes {
  const wanted = names.map((name) => name.toLowerCase());
  const sought = wanted.filter((_, at) => names[at] !== "id");
  const isWanted = (name: string) => sought.some((part) => name.toLowerCase().includes(part));
  const needsIds = wanted.some((name) => name === "id" || name === idColumn?.toLowerCase());
  const known = Object.keys(asObject("attributes", attributes, "{ name: values }"));
  return {
    columns: known.map((name) => ({
      name,
      ...(isWanted(name) && cellsOf(name, attributes[name])),
    })),
    ids: needsIds ? joinTexts(Array.from(ids, textOf)) : [],
    idColumn,
  };
}

/** Columns of text as they come from the reader, each of which is split up when it is first read. */
export function lazyAttributes(
  columns: { name: string; runs: string[] }[],
): Record<string, string[]> {
  const attributes = {};
  for (const { name, runs } of columns) {
    const settle = (value: string[]) => {
      Object.defineProperty(attributes, name, { value, writable: true });
      return value;
    };
    const get = () => settle(splitTexts(runs));
    Object.defineProperty(attributes, name, {
      get,
      set: settle,
      enumerable: true,
      configurable: true,
    });
  }
  return attributes;
}
