/** The choices of pattern, metric, edges, colours and axes. */

import { html, type TemplateResult } from "lit-html";
import { HULL } from "../../api/figures.ts";
import {
  MOST_MEMBERS,
  PATTERNS,
  type Pattern,
  type PatternKey,
  patternInfo,
} from "../../api/patterns.ts";
import type { MetricName } from "../../api/types.ts";
import type { EdgeChoice } from "../drivers/driver.ts";
import { BY_PATTERNS } from "../session/view-state.ts";
import type { Language } from "../text/language.ts";
import type { MessageKey } from "../text/strings.ts";
import { picker, switcher } from "./inputs.ts";

/** A list offers no more columns or coordinates than this. */
const MOST_OPTIONS = 200;
/** Past this power, a Minkowski distance is Chebyshev's to the eye. */
const MOST_POWER = 100;

/** The patterns that are one click away. */
const COMMON: [PatternKey, MessageKey][] = [
  ["edge", "pairs"],
  ["triangle", "trios"],
  ["group:", "groups"],
  ["herd:", "herds"],
];

export function patternPicker(
  language: Language,
  pattern: Pattern,
  { offersScores, offersGroups }: { offersScores: boolean; offersGroups: boolean },
  onChange: (pattern: Pattern) => void,
): TemplateResult {
  const { key, kind, size } = patternInfo(pattern);
  const choose = (chosen: PatternKey) => {
    const { parameter } = PATTERNS[chosen];
    if (!parameter) return onChange(chosen as Pattern);
    // The number stays if it means the same and is allowed.
    const stays =
      parameter.symbol === kind.parameter?.symbol &&
      size >= parameter.least &&
      size <= parameter.most;
    onChange(`${chosen}${stays ? size : parameter.first}` as Pattern);
  };
  const offered = (Object.keys(PATTERNS) as PatternKey[])
    .filter((key) => offersScores || !PATTERNS[key].score)
    .filter((key) => offersGroups || PATTERNS[key].figure(MOST_MEMBERS) !== HULL);
  const common = COMMON.filter(([own]) => offered.includes(own));
  const buttons = switcher(
    language.say("commonPatterns"),
    common.map(([key, word]) => ({ key, label: language.say(word) })),
    key,
    choose,
  );
  const menu = picker({
    id: "pattern",
    label: language.say("pattern"),
    options: offered.map((key) => ({ key, label: language.sayOf(key, "label") })),
    chosen: key,
    number: kind.parameter && {
      label: language.sayOf(key, "parameter"),
      value: size,
      least: kind.parameter.least,
      most: kind.parameter.mostOffered ?? kind.parameter.most,
      step: 1,
      onChange: (size) => onChange(`${key}${size}` as Pattern),
    },
    onChange: choose,
  });
  return html`<div class="patterns" ?data-common=${common.some(([own]) => own === key)}>${buttons}${menu}</div>`;
}

export function metricPicker(
  language: Language,
  metric: MetricName,
  offered: MetricName[],
  onChange: (metric: MetricName) => void,
): TemplateResult {
  const keyOf = (name: string) => name.split(":")[0];
  const [chosen, power] = metric.split(":");
  return picker({
    id: "metric",
    label: language.say("metric"),
    options: offered.map(keyOf).map((key) => ({ key, label: language.say(key as MessageKey) })),
    chosen,
    number: power
      ? {
          label: language.say("power"),
          value: Number(power),
          least: 1,
          most: MOST_POWER,
          step: "any",
          onChange: (power) => onChange(`minkowski:${power}`),
        }
      : undefined,
    onChange: (key) => onChange(offered.find((name) => keyOf(name) === key) as MetricName),
  });
}

export function edgePicker(
  language: Language,
  chosen: EdgeChoice,
  onChange: (edges: EdgeChoice) => void,
): TemplateResult {
  return picker<EdgeChoice>({
    id: "edges",
    label: language.say("edges"),
    options: [
      { key: "durable", label: language.say("edgesDurable") },
      { key: "near", label: language.say("edgesNear") },
      { key: "none", label: language.say("edgesNone") },
    ],
    chosen,
    onChange,
  });
}

export function colourPicker(
  language: Language,
  colorBy: string | undefined,
  columns: string[],
  onChange: (colorBy: string | null) => void,
): TemplateResult {
  return picker({
    id: "colour",
    label: language.say("points"),
    options: [
      { key: "", label: language.say("plain") },
      { key: BY_PATTERNS, label: language.say("byPatterns") },
      ...columns
        .slice(0, MOST_OPTIONS)
        .map((key) => ({ key, label: language.say("byColumn", { column: key }) })),
    ],
    chosen: colorBy ?? "",
    onChange: (key) => onChange(key || null),
  });
}

export interface AxesProps {
  chosen: readonly [number, number] | undefined;
  dim: number;
  /** Of the coordinates, if they have any. */
  names: string[];
}

export function axisPickers(
  language: Language,
  { chosen, dim, names }: AxesProps,
  onChange: (axes: [number, number] | null) => void,
): TemplateResult {
  const options = Array.from({ length: Math.min(dim, MOST_OPTIONS) }, (_, axis) => ({
    key: String(axis),
    label: names[axis] ?? language.say("coordinate", { count: axis + 1 }),
  }));
  const across = picker({
    id: "across",
    label: language.say("across"),
    options: [{ key: "", label: language.say("components") }, ...options],
    chosen: String(chosen?.[0] ?? ""),
    onChange: (key) =>
      onChange(key === "" ? null : [Number(key), chosen?.[1] ?? (key === "0" ? 1 : 0)]),
  });
  const up =
    chosen &&
    picker({
      id: "up",
      label: language.say("up"),
      options,
      chosen: String(chosen[1]),
      onChange: (key) => onChange([chosen[0], Number(key)]),
    });
  return html`${across}${up}`;
}
