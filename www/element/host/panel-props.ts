/** What each panel is given, derived from a session. No panel sees the session itself. */
import { patternInfo } from "../../api/patterns.ts";
import { columnNames } from "../data/columns.ts";
import type { NameSearch } from "../data/name-search.ts";
import { isPartial, type Picture } from "../drivers/driver.ts";
import type { ControlsProps } from "../panels/controls.ts";
import type { ExplanationProps } from "../panels/explanation.ts";
import type { LayoutNoteProps, LegendProps, TooltipProps } from "../panels/overlays.ts";
import type { ResultsProps } from "../panels/results.ts";
import type { TimelineProps } from "../panels/timeline.ts";
import { aliveAt } from "../session/readings.ts";
import type { Session } from "../session/session.ts";
import type { Hover } from "../session/state.ts";

export function controlsProps(session: Session): ControlsProps {
  const { dataset, settings } = session.state;
  const { capabilities, data, metric, metrics } = dataset;
  const { canApproximate, canScorePairs, canSurvey, canReopen } = capabilities;
  const names = data.columns?.coords.length === data.dim ? data.columns.coords : [];
  return {
    settings,
    timeUnits: dataset.timeUnits,
    lengthUnits: dataset.lengthUnits,
    offersEps: canApproximate,
    offersScores: canScorePairs,
    spectrum: canSurvey ? (session.linked.spectrum.value ?? []) : undefined,
    metrics: canReopen && metrics.length > 1 ? { chosen: metric, offered: metrics } : undefined,
    columns: canSurvey ? columnNames(dataset.loaded) : undefined,
    axes: canReopen && data.dim > 2 ? { chosen: dataset.axes, dim: data.dim, names } : undefined,
    onChange: session.ask,
  };
}

export function layoutNoteProps({ dataset }: Session): LayoutNoteProps {
  return {
    kind: dataset.pointData.layout.kind,
    dim: dataset.data.dim,
    hasChosenAxes: dataset.axes !== undefined,
  };
}

export function legendProps(session: Session, { query, drawn, range }: Picture): LegendProps {
  const { dataset, settings } = session.state;
  return {
    range,
    unit: settings.tau.unit,
    isScored: patternInfo(query.pattern).isScored,
    hasResults: drawn.slots.length > 0,
    hasLeeway: dataset.capabilities.canApproximate && query.eps > 0,
    hasRings: drawn.rings.size > 0,
    // Each has four sides.
    cells: session.cells && session.cells.length / 4,
    colourKey: session.colourKey,
  };
}

export function tooltipProps(session: Session, picture: Picture, hover: Hover): TooltipProps {
  const { dataset, settings } = session.state;
  return {
    hover,
    name: dataset.name(hover.row),
    lifespan: dataset.lifespan(hover.row),
    hasDates: dataset.hasDates,
    unit: settings.tau.unit,
    count: picture.drawn.counts[hover.row],
    nouns: patternInfo(picture.query.pattern).nouns,
  };
}

export function explanationProps(
  session: Session,
  picture: Picture,
  rows: readonly number[],
): ExplanationProps {
  const { dataset, settings } = session.state;
  const { survey, evidence } = session.linked;
  const drawn = picture.drawn.counts[rows[0]];
  const total = isPartial(picture) ? survey.value?.pointCounts[rows[0]] : drawn;
  const isExplained =
    evidence.value?.rows.join() === rows.join() && rows.length === picture.drawn.figure.arity;
  return {
    rows,
    points: dataset,
    query: picture.query,
    timeUnit: settings.tau.unit,
    lengthUnit: settings.radius.unit,
    membership: rows.length === 1 ? { drawn, total } : undefined,
    evidence: isExplained ? evidence.value : undefined,
    onClose: () => session.ask({ selection: null }),
  };
}

export function resultsProps(
  session: Session,
  { query, drawn }: Picture,
  names: NameSearch,
): Omit<ResultsProps, "actions"> {
  const { ranking } = session;
  const { dataset, settings } = session.state;
  const { isScored } = patternInfo(query.pattern);
  const countOf = (row: number) => drawn.counts[row];
  return {
    ranking,
    selection: settings.selection,
    unit: settings.tau.unit,
    durabilityAt(index) {
      if (isScored) return ranking.scoreAt(index);
      const [start, end] = dataset.common(ranking.membersAt(index), query.window);
      return end - start;
    },
    nameOf: (row) => dataset.name(row),
    countOf,
    find: (text) => names.find(text, countOf),
    onChoose: (rows) => session.visit(rows),
    onTouch: (rows) => session.touch(rows),
  };
}

export function timelineProps(session: Session): TimelineProps {
  const { linked, playback } = session;
  const { dataset, settings, picture } = session.state;
  const { time, window, selection } = settings;
  return {
    axis: dataset,
    time,
    window,
    common: selection && dataset.common(selection, window),
    within: linked.survey.value?.alive,
    whole: window && linked.wholeSurvey.value?.alive,
    isCharting: !session.isIdle,
    results: picture && {
      nouns: patternInfo(picture.query.pattern).nouns,
      alive: time === undefined ? 0 : aliveAt(time, dataset, picture),
      isPartial: isPartial(picture),
    },
    isPlaying: playback.isPlaying,
    speed: playback.speed,
    onPlay: () => playback.play(session.state),
    onSpeed(speed) {
      playback.speed = speed;
    },
    onChange: session.ask,
  };
}
