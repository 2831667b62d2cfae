/** The attributes of the data, which are read from its file only once something needs them. */
import { checkDataset } from "../../api/dataset.ts";
import type { Attributes, AttributeValue, Dataset } from "../../api/types.ts";
import { readTable } from "../../api/worker.ts";
import { categoriesOf } from "./categories.ts";
import type { Loaded } from "./source.ts";

/** No more attributes than this are looked through, since each must be unpacked. */
const MOST_SUMMARISED = 60;
/** Two columns of a contact list are sought among this many. */
const MOST_PAIRED = 24;
/** The names under which the engine finds the two ends of one attribute. */
const END_NAMES = ["_a", "_b"];
/** What the reader calls the columns of a file with no header, before their numbers. */
const UNNAMED = "column";
/** What an attribute in two of those is called. */
const CATEGORY = "category";

export interface AttributeSummary {
  name: string;
  /** Its values, the commonest first, if it has few. */
  categories: string[] | undefined;
  /** Each member's first value that is not blank. An attribute of contacts has none. */
  ofMembers: string[] | undefined;
}

/** Whether an attribute sorts the entities into kinds. */
export const isOfKinds = ({ categories, ofMembers }: AttributeSummary): boolean =>
  ofMembers !== undefined && categories !== undefined && categories.length > 1;

/** What is known of one reading of the data. */
interface Known {
  attributes: Attributes;
  /** For a contact list: the attributes of its entities, with a value for each. */
  ofEntities: Record<string, string[]>;
  /** The columns that hold those. */
  ends: string[];
  summaries?: AttributeSummary[];
}

/** By an array of the data, which outlasts the objects that notes are added to. */
const readings = new WeakMap<object, Known>();

export const textsOf = (values: ArrayLike<AttributeValue>): string[] =>
  Array.from(values, (value) =>
    value instanceof Date
      ? value.toJSON()
      : String(Number.isNaN(value) ? "" : (value ?? "")).trim(),
  );

/** A name less a digit at its end, or less its last or its first word. */
function stemsOf(name: string): string[] {
  const forms = [/^(.*[^\d\s_.-])\d$/, /^(.+)[\s_.-][^\s_.-]+$/, /^[^\s_.-]+[\s_.-](.+)$/];
  return forms.flatMap((form) => form.exec(name)?.[1] ?? []);
}

/** What is left of two names that differ only in a word at one end, as `class_a` and `class_b`. */
function stemOf(one: string, other: string): string | undefined {
  const others = stemsOf(other);
  return stemsOf(one).find((stem) => others.includes(stem));
}

/** Each entity's value, if the two columns give it the same one in every contact. */
function valuesAtEnds(columns: string[][], ends: Uint32Array[], length: number) {
  const values = new Array<string>(length).fill("");
  for (let row = 0; row < ends[0].length; row++) {
    for (let end = 0; end < 2; end++) {
      const [entity, value] = [ends[end][row], columns[end][row]];
      if (value && values[entity] && value !== values[entity]) return undefined;
      values[entity] ||= value;
    }
  }
  return new Set(values).size > 1 ? values : undefined;
}

/**
 * Finds the pairs of columns that describe a contact's two entities, by their values, so that a
 * file with no header has them too. Those with no name in common go by both, as `a+b`.
 */
function withPairs(attributes: Attributes, ends: Uint32Array[], length: number): Known {
  const names = Object.keys(attributes).slice(0, MOST_PAIRED);
  const columns = new Map(names.map((name) => [name, textsOf(attributes[name])]));
  const all = { ...attributes };
  const ofEntities: Known["ofEntities"] = {};
  for (const [first, firstTexts] of columns) {
    for (const [second, secondTexts] of columns) {
      const values = first !== second && valuesAtEnds([firstTexts, secondTexts], ends, length);
      if (!values) continue;
      const common = stemOf(first, second);
      const stem = common === UNNAMED ? CATEGORY : common;
      const name =
        stem && !names.includes(stem) && !(stem in ofEntities) ? stem : `${first}+${second}`;
      ofEntities[name] = values;
      all[name + END_NAMES[0]] ??= firstTexts;
      all[name + END_NAMES[1]] ??= secondTexts;
      columns.delete(first);
      columns.delete(second);
      break;
    }
  }
  const unpaired = (name: string) =>
    columns.has(name) || (name in attributes && !names.includes(name));
  return { attributes: all, ofEntities, ends: Object.keys(all).filter((name) => !unpaired(name)) };
}

export async function readAttributes(loaded: Loaded, signal?: AbortSignal): Promise<Known> {
  const { data, content, columns } = loaded;
  const key = data.kind === "tracks" ? data.times : data.starts;
  const earlier = readings.get(key);
  if (earlier) return earlier;
  const read = content
    ? await readTable(content, { ...columns, keep: undefined, signal })
    : undefined;
  const place = data.kind === "visits" && { [data.columns?.place ?? "place"]: data.places };
  // A column of a table is unpacked when it is first read, so none is read here.
  const attributes = {};
  for (const some of [place, data.kept, data.attributes, read?.attributes]) {
    Object.defineProperties(attributes, Object.getOwnPropertyDescriptors(some || {}));
  }
  let known: Known = { attributes, ofEntities: {}, ends: [] };
  if (data.kind === "contacts") {
    const { checked, entities } = checkDataset(data);
    if (checked.kind === "contacts")
      known = withPairs(attributes, [checked.sources, checked.targets], entities.length);
  }
  // A host may fill its own arrays again, but a table is read afresh each time.
  if (content) readings.set(key, known);
  return known;
}

function summarise({ attributes, ofEntities, ends }: Known, data: Dataset): AttributeSummary[] {
  const { checked, entities } = checkDataset(data);
  const ofMembers = (texts: string[]) => {
    if (checked.kind === "contacts") return undefined;
    if (checked.kind !== "tracks" && checked.kind !== "visits") return texts;
    const values = new Array<string>(entities.length).fill("");
    for (const [row, entity] of checked.entities.entries()) values[entity] ||= texts[row];
    return values;
  };
  const paired = Object.entries(ofEntities);
  const others = Object.keys(attributes).filter((name) => !ends.includes(name));
  return [
    ...paired.map(([name, values]) => ({
      name,
      categories: categoriesOf(values),
      ofMembers: values,
    })),
    ...others.slice(0, MOST_SUMMARISED).map((name) => {
      const texts = textsOf(attributes[name]);
      return { name, categories: categoriesOf(texts), ofMembers: ofMembers(texts) };
    }),
  ];
}

/** What there is to choose from, for a condition or for the axes of a matrix. */
export async function summariseAttributes(
  loaded: Loaded,
  signal?: AbortSignal,
): Promise<AttributeSummary[]> {
  const known = await readAttributes(loaded, signal);
  known.summaries ??= summarise(known, loaded.data);
  return known.summaries;
}
