/** The choices of pattern, metric, colours and axes. */
import { html, type TemplateResult } from "lit-html";
import { PATTERNS, type Pattern, type PatternKey, patternInfo } from "../../api/patterns.ts";
import type { MetricName } from "../../api/types.ts";
import { BY_PATTERNS } from "../session/view-state.ts";
import { sentenceCase } from "../text/words.ts";
import { picker } from "./inputs.ts";

/** A list offers no more columns or coordinates than this. */
const MOST_OPTIONS = 200;
/** Past this power, a Minkowski distance is Chebyshev's to the eye. */
const MOST_POWER = 100;

export function patternPicker(
  pattern: Pattern,
  offersScores: boolean,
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
  return picker({
    id: "pattern",
    label: "Pattern",
    options: (Object.keys(PATTERNS) as PatternKey[])
      .filter((key) => offersScores || !PATTERNS[key].score)
      .map((key) => ({ key, label: PATTERNS[key].label })),
    chosen: key,
    number: kind.parameter && {
      label: kind.parameter.label,
      value: size,
      least: kind.parameter.least,
      most: kind.parameter.mostOffered ?? kind.parameter.most,
      step: 1,
      onChange: (size) => onChange(`${key}${size}` as Pattern),
    },
    onChange: choose,
  });
}

export function metricPicker(
  metric: MetricName,
  offered: MetricName[],
  onChange: (metric: MetricName) => void,
): TemplateResult {
  const keyOf = (name: string) => name.split(":")[0];
  const [chosen, power] = metric.split(":");
  return picker({
    id: "metric",
    label: "Metric",
    options: offered.map(keyOf).map((key) => ({ key, label: sentenceCase(key) })),
    chosen,
    number: power
      ? {
          label: "Power p",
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

export function colourPicker(
  colorBy: string | undefined,
  columns: string[],
  onChange: (colorBy: string | null) => void,
): TemplateResult {
  return picker({
    id: "colour",
    label: "Points",
    options: [
      { key: "", label: "Plain" },
      { key: BY_PATTERNS, label: "By number of patterns" },
      ...columns.slice(0, MOST_OPTIONS).map((key) => ({ key, label: `By ${key}` })),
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
  { chosen, dim, names }: AxesProps,
  onChange: (axes: [number, number] | null) => void,
): TemplateResult {
  const options = Array.from({ length: Math.min(dim, MOST_OPTIONS) }, (_, axis) => ({
    key: String(axis),
    label: names[axis] ?? `Coordinate ${axis + 1}`,
  }));
  const across = picker({
    id: "across",
    label: "Across",
    options: [{ key: "", label: "Principal components" }, ...options],
    chosen: String(chosen?.[0] ?? ""),
    onChange: (key) =>
      onChange(key === "" ? null : [Number(key), chosen?.[1] ?? (key === "0" ? 1 : 0)]),
  });
  const up =
    chosen &&
    picker({
      id: "up",
      label: "Up",
      options,
      chosen: String(chosen[1]),
      onChange: (key) => onChange([chosen[0], Number(key)]),
    });
  return html`${across}${up}`;
}
