/** What each panel is given, derived from a session. No panel sees the session itself. */
import { columnNames } from "../data/columns.ts";
import type { NameSearch } from "../data/name-search.ts";
import { isPartial, type Picture } from "../drivers/driver.ts";
import type { ControlsProps } from "../panels/controls.ts";
import type { ExplanationProps } from "../panels/explanation.ts";
import type { LayoutNoteProps, TooltipProps } from "../panels/overlays.ts";
import type { ResultsProps } from "../panels/results.ts";
import type { TimelineProps } from "../panels/timeline.ts";
import { isBehind } from "../session/readings.ts";
import type { Session } from "../session/session.ts";
import { isSameQuery, queryOf } from "../session/settings.ts";
import type { Hover, SessionState } from "../session/state.ts";

/** Whether the settings differ from the picture's query by tau at most. */
function isOnSpectrum({ dataset, settings, picture }: SessionState): boolean {
  const asked = queryOf(settings, dataset);
  return picture !== undefined && isSameQuery({ ...picture.query, tau: asked.tau }, asked);
}

export function controlsProps(session: Session): ControlsProps {
  const { gesture, linked, state } = session;
  const { dataset, settings, picture, presentation } = state;
  const { capabilities, data, metric, metrics } = dataset;
  const { canApproximate, canScorePairs, canSurvey, canReopen } = capabilities;
  const names = data.columns?.coords.length === data.dim ? data.columns.coords : [];
  const spectrum = {
    counts: linked.spectrum.last ?? [],
    isStale: !linked.spectrum.isCurrent || !isOnSpectrum(state),
    total: isBehind(state) ? undefined : picture?.total,
  };
  return {
    language: presentation.language,
    settings,
    timeUnits: dataset.timeUnits,
    lengthUnits: dataset.lengthUnits,
    offersEps: canApproximate,
    offersScores: canScorePairs,
    spectrum: canSurvey ? spectrum : undefined,
    metrics: canReopen && metrics.length > 1 ? { chosen: metric, offered: metrics } : undefined,
    columns: canSurvey ? columnNames(dataset.loaded) : undefined,
    axes: canReopen && data.dim > 2 ? { chosen: dataset.axes, dim: data.dim, names } : undefined,
    gripOf: (slider) => ({
      take: () => session.expect(slider),
      leave: () => gesture.leave(),
      press: () => gesture.press(),
      release: () => gesture.release(),
    }),
    onChange: session.ask,
  };
}

export function layoutNoteProps({ dataset, state }: Session): LayoutNoteProps {
  return {
    language: state.presentation.language,
    kind: dataset.pointData.layout.kind,
    dim: dataset.data.dim,
    hasChosenAxes: dataset.axes !== undefined,
  };
}

export function tooltipProps(session: Session, picture: Picture, hover: Hover): TooltipProps {
  const { dataset, settings, presentation } = session.state;
  const { language } = presentation;
  const columns = Object.entries(session.linked.tooltipColumns.value ?? {});
  return {
    language,
    hover,
    name: dataset.name(hover.row, language),
    cells: columns.map(([column, texts]) => ({ column, text: texts[hover.row] })),
    lifespan: dataset.lifespan(hover.row),
    hasDates: dataset.hasDates,
    unit: settings.tau.unit,
    count: picture.drawn.counts[hover.row],
    pattern: picture.query.pattern,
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
    language: session.state.presentation.language,
    isStale: isBehind(session.state),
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
  { drawn }: Picture,
  names: NameSearch,
): Omit<ResultsProps, "actions"> {
  const { ranking } = session;
  const { dataset, settings } = session.state;
  const { language } = session.state.presentation;
  const countOf = (row: number) => drawn.counts[row];
  return {
    language,
    ranking,
    selected: ranking.indexOf(settings.selection),
    selection: settings.selection,
    unit: settings.tau.unit,
    isStale: !ranking.isCurrent || isBehind(session.state),
    durabilityOf({ members, durability }) {
      if (!dataset.capabilities.isLive) return durability;
      const [start, end] = dataset.common(members);
      return end - start;
    },
    nameOf: (row) => dataset.name(row, language),
    countOf,
    find: (text) => names.find(text, countOf),
    onChoose: ({ members }) => session.visit(members),
    onTouch: (result) => session.touch(result?.members ?? []),
  };
}

export function timelineProps(session: Session, width: number): TimelineProps {
  const { linked, playback } = session;
  const { dataset, settings, picture, presentation } = session.state;
  const { time, window, selection } = settings;
  const isStale = isBehind(session.state);
  // The two surveys come one after the other, and an old one is never drawn beside a new one.
  const isPaired = linked.survey.isCurrent === linked.wholeSurvey.isCurrent;
  return {
    language: presentation.language,
    width,
    axis: dataset,
    time,
    window,
    common: selection && dataset.common(selection, window),
    within: linked.survey.last?.alive,
    whole: window && isPaired ? linked.wholeSurvey.last?.alive : undefined,
    isCharting: isStale || !linked.survey.isCurrent,
    isStale,
    results: picture && {
      pattern: picture.query.pattern,
      alive: time === undefined ? 0 : picture.drawn.countAlive(time),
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
