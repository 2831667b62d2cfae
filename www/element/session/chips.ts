/** The conditions that are on, in words, for the chips and the sentence alike. */
import type { Test } from "../../api/conditions.ts";
import { parseSpeed } from "../../api/units.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Language } from "../text/language.ts";
import { type SpeedUnit, speedUnitOf } from "../text/speeds.ts";
import type { ViewState } from "./view-state.ts";

export interface Chip {
  text: string;
  /** What to set in order to take it away. */
  without: ViewState;
}

export const testsIn = (tests: Test | undefined): string[] => [tests ?? []].flat();

/** As a test must have a name or a value that holds its own marks. */
export const quoted = (word: string): string =>
  /[,"=!<>]|\.\./.test(word) ? `"${word.replaceAll('"', '""')}"` : word;

export const testOf = (name: string, values: string[]): string =>
  `${quoted(name)}=${values.map(quoted).join()}`;

/** That of a condition on speed, or else knots for ships. */
export function speedUnitFor({ units, conditions, data, sampling }: ShownDataset): SpeedUnit {
  const usual = /mmsi/i.test(data.columns?.id ?? "") ? "1kn" : "";
  const like = [conditions.minSpeed, conditions.maxSpeed].find((own) => typeof own === "string");
  return speedUnitOf(units, like ?? usual, sampling?.step ?? 0);
}

/** With spaces to read by. One entity goes by its name. */
function sayTest(test: string, dataset: ShownDataset, language: Language): string {
  const id = /^id="?([^,"]*)"?$/.exec(test)?.[1];
  const { ids } = dataset.data;
  const row = id && ids ? Array.prototype.findIndex.call(ids, (own) => String(own) === id) : -1;
  if (row >= 0) return dataset.name(row, language);
  return test
    .replace(/\s*([=!<>]+)\s*/, " $1 ")
    .replaceAll(/"((?:[^"]|"")*)"|, ?/g, (_, word) => word?.replaceAll('""', '"') ?? ", ");
}

/** Finding an entity's name takes a look at every id, and the sentence is made at every render. */
const known = new WeakMap<ShownDataset, { language: Language; chips: Chip[] }>();

export function chipsOf(dataset: ShownDataset, language: Language): Chip[] {
  const last = known.get(dataset);
  const chips = last?.language === language ? last.chips : makeChips(dataset, language);
  known.set(dataset, { language, chips });
  return chips;
}

function makeChips(dataset: ShownDataset, language: Language): Chip[] {
  const { conditions, units } = dataset;
  const say = (tests: Test) =>
    testsIn(tests)
      .map((test) => sayTest(test, dataset, language))
      .join(" & ");
  const chips: Chip[] = [];
  for (const name of ["minSpeed", "maxSpeed"] as const) {
    const given = conditions[name];
    if (given === undefined || dataset.length === 0) continue;
    const amount = typeof given === "string" ? parseSpeed(name, given, units) : given;
    const { word, size } = speedUnitFor(dataset);
    const values = { amount: language.number(amount / size), unit: word };
    chips.push({ text: language.say(name, values), without: { [name]: null } });
  }
  if (conditions.area) chips.push({ text: language.say("inArea"), without: { area: null } });
  if (conditions.between) {
    const [one, other] = conditions.between.map(say);
    chips.push({ text: language.say("betweenKinds", { one, other }), without: { between: null } });
  }
  for (const name of ["where", "with"] as const) {
    const tests = testsIn(conditions[name]);
    for (const test of tests) {
      const text = name === "with" ? language.say("withOne", { one: say(test) }) : say(test);
      chips.push({ text, without: { [name]: tests.filter((other) => other !== test) } });
    }
  }
  return chips;
}
