/** What `restrict` takes, and the checks of its types. */
import { attributesNamed, type Described, type SentAttributes } from "./attributes.ts";
import { asFloats, asNumber, asObject, asString, refuse } from "./checks.ts";
import { parseSpeed, type Units } from "./units.ts";

/**
 * `COLUMN OP VALUE`, such as `"type=Tug,Cargo"`, `"code=31,70..89"` or `"speed>=1"`; or a list of
 * those, which must all pass.
 */
export type Test = string | readonly string[];

/** A geometry, a feature or a collection that holds only polygons. */
export interface GeoJson {
  type: string;
  coordinates?: unknown;
  geometry?: GeoJson | null;
  geometries?: readonly GeoJson[];
  features?: readonly GeoJson[];
}

/** It may cross 180°. */
export type Area = readonly [west: number, south: number, east: number, north: number] | GeoJson;

export interface Conditions {
  /** Only rows that pass count. On a contact list, a test of entities must pass at both ends. */
  where?: Test;
  /** Only rows inside it, or on its border, count. */
  area?: Area;
  /** For tracks: slower legs do not count. Text has a unit, as in `"2kn"`. */
  minSpeed?: number | string;
  /** For tracks: spikes are dropped, and faster legs do not count. */
  maxSpeed?: number | string;
  /** A contact counts only if one of its entities passes the first, and the other the second. */
  between?: readonly [Test, Test];
  /** A result counts only if one of its members passes. It changes no result. */
  with?: Test;
}

export interface CheckedConditions {
  where: string[];
  between?: string[][];
  with: string[];
  bounds?: Float64Array;
  /** Each polygon's rings, each with an x and a y for every place. */
  polygons?: Float64Array[][];
  minSpeed?: number;
  maxSpeed?: number;
}

const NAMES = ["where", "area", "minSpeed", "maxSpeed", "between", "with"];

function checkTests(name: string, tests: Test): string[] {
  return [tests].flat().map((test) => asString(`a test in ${name}`, test));
}

const itemsOf = (list: unknown): unknown[] => (Array.isArray(list) ? list : []);

/** What is not a number becomes NaN, which the engine refuses. */
function ringOf(places: unknown): Float64Array {
  const axes = (place: unknown) => [0, 1].map((axis) => itemsOf(place)[axis]);
  const coords = itemsOf(places).flatMap(axes);
  return Float64Array.from(coords, (coord) => (typeof coord === "number" ? coord : Number.NaN));
}

function polygonsOf(json: GeoJson | null | undefined): Float64Array[][] {
  const ringsOf = (polygon: unknown) => itemsOf(polygon).map(ringOf);
  switch (json?.type) {
    case "Polygon":
      return [ringsOf(json.coordinates)];
    case "MultiPolygon":
      return itemsOf(json.coordinates).map(ringsOf);
    case "Feature":
      return polygonsOf(json.geometry);
    case "FeatureCollection":
    case "GeometryCollection":
      return (itemsOf(json.features ?? json.geometries) as GeoJson[]).flatMap(polygonsOf);
    default:
      return refuse("the type of a part of area", json?.type, "give only GeoJSON polygons");
  }
}

function checkArea(area: Area): Pick<CheckedConditions, "bounds" | "polygons"> {
  const form = "[west, south, east, north], or GeoJSON polygons";
  if (!("length" in asObject("area", area, form))) return { polygons: polygonsOf(area as GeoJson) };
  const bounds = asFloats("area", area as ArrayLike<number>).slice();
  return bounds.length === 4 ? { bounds } : refuse("area", area, `give ${form}`);
}

export function checkConditions(conditions: Conditions, units: Units): CheckedConditions {
  const { where, area, between, ...given } = asObject("conditions", conditions, "{ where, … }");
  // A misspelled condition would otherwise let everything count.
  const unknown = Object.keys(conditions).find((name) => !NAMES.includes(name));
  if (unknown) refuse("a condition", unknown, `use ${NAMES.join(", ")}`);
  if (between && !(Array.isArray(between) && between.length === 2)) {
    refuse("between", between, "give two tests");
  }
  const speed = (name: "minSpeed" | "maxSpeed") => {
    const value = given[name] ?? undefined;
    if (typeof value === "string") return parseSpeed(name, value, units);
    return value === undefined ? undefined : asNumber(name, value);
  };
  return {
    where: checkTests("where", where ?? []),
    between: between?.map((tests) => checkTests("between", tests)),
    with: checkTests("with", given.with ?? []),
    minSpeed: speed("minSpeed"),
    maxSpeed: speed("maxSpeed"),
    ...(area !== undefined && area !== null && checkArea(area)),
  };
}

/** The names of the attributes that some conditions test. */
export function testedNames({ where, between = [], ...conditions }: CheckedConditions): string[] {
  return [...where, ...between.flat(), ...conditions.with].map((test) => {
    const [, quoted, plain = ""] = /^\s*(?:"((?:[^"]|"")*)"|([^=!<>]*))/.exec(test) ?? [];
    return quoted?.replaceAll('""', '"') ?? plain.trim();
  });
}

/** Conditions, with the attributes that the engine needs for them. */
export interface Restriction {
  conditions: CheckedConditions;
  attributes: SentAttributes;
}

export function restrictionOf(given: Conditions, units: Units, described: Described): Restriction {
  const conditions = checkConditions(given, units);
  return { conditions, attributes: attributesNamed(testedNames(conditions), described) };
}

/** The conditions that each graph is under, for an export to put its data set under them too. */
const applied = new WeakMap<object, CheckedConditions[]>();

export const conditionsOf = (graph: object): CheckedConditions[] => applied.get(graph) ?? [];

/** Records that a graph was made from another by a restriction, and returns it. */
export function restricted<G extends object>(graph: G, from: object, by: Restriction): G {
  applied.set(graph, [...conditionsOf(from), by.conditions]);
  return graph;
}
