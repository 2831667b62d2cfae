/** What each panel is given, derived from a session. No panel sees the session itself. */
import { patternInfo } from "../../api/patterns.ts";
import { isPartial, type Picture } from "../drivers/driver.ts";
import type { ControlsProps } from "../panels/controls.ts";
import type { ExplanationProps } from "../panels/explanation.ts";
import type { TooltipProps } from "../panels/overlays.ts";
import type { TimelineProps } from "../panels/timeline.ts";
import { isBehind } from "../session/readings.ts";
import { fitsPicture, selectedResult } from "../session/selection.ts";
import type { Session } from "../session/session.ts";
import { isSameQuery, queryOf } from "../session/settings.ts";
import type { Hover, SessionState } from "../session/state.ts";
import { BARE, type Quantity, roundStep } from "../text/units.ts";
import type { MeetingPanels } from "./meeting-panels.ts";

/** Times with no unit are first offered in about this many periods. */
const USUAL_PERIODS = 5;

/** Whether the settings differ from the picture's query by tau at most, so its spectrum holds. */
function isOnSpectrum({ dataset, settings, picture }: SessionState): boolean {
  const asked = queryOf(settings, dataset);
  return picture !== undefined && isSameQuery({ ...picture.query, tau: asked.tau }, asked);
}

/** The periods that totals can be taken over, or nothing if tau cannot apply to totals. */
function periodsOf({ dataset, settings }: SessionState): Quantity[] | undefined {
  if (!dataset.queries?.totals || patternInfo(settings.pattern).isScored) return undefined;
  const { timeUnits, period } = dataset;
  const length = period[1] - period[0];
  if (timeUnits === BARE) return [{ amount: roundStep(length / USUAL_PERIODS), unit: BARE[0] }];
  const units = timeUnits.filter(
    ({ symbol, size }) => ["h", "d", "w"].includes(symbol) && size < length,
  );
  return units.map((unit) => ({ amount: unit.size, unit }));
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
    total: isBehind(state)
      ? undefined
      : picture?.summed
        ? BigInt(picture.summed.length)
        : picture?.total,
  };
  return {
    language: presentation.language,
    settings,
    timeUnits: dataset.timeUnits,
    lengthUnits: dataset.lengthUnits,
    offersRadius: capabilities.hasRadius,
    offersEps: canApproximate,
    offersCells: dataset.queries?.cells !== undefined,
    offersGroups: !capabilities.isLive,
    maxGap: dataset.maxGap,
    offersScores: canScorePairs,
    periods: periodsOf(state),
    spectrum: canSurvey ? spectrum : undefined,
    metrics: canReopen && metrics.length > 1 ? { chosen: metric, offered: metrics } : undefined,
    columns: canSurvey ? dataset.columnNames : undefined,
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

export function tooltipProps(session: Session, picture: Picture, hover: Hover): TooltipProps {
  const { dataset, settings, presentation } = session.state;
  const { language } = presentation;
  const columns = Object.entries(session.linked.tooltipColumns.value ?? {});
  return {
    language,
    hover,
    name: dataset.name(hover.row, language),
    fields: columns.map(([column, texts]) => ({ column, text: texts[hover.row] })),
    lifespan: dataset.lifespan(hover.row),
    hasDates: dataset.hasDates,
    unit: settings.tau.unit,
    count: picture.drawn.counts[hover.row],
    noun: language.results(
      picture.query.pattern,
      dataset.capabilities.hasMeetings,
      picture.drawn.counts[hover.row],
    ),
  };
}

export function explanationProps(
  session: Session,
  picture: Picture,
  rows: readonly number[],
  meetings: MeetingPanels | undefined,
): ExplanationProps {
  const { dataset, settings } = session.state;
  const { survey, evidence } = session.linked;
  const drawn = picture.drawn.counts[rows[0]];
  const total = isPartial(picture) ? survey.value?.pointCounts[rows[0]] : drawn;
  const isResultSized = rows.length > 1 && fitsPicture(rows, dataset, picture);
  const isExplained = evidence.value?.rows.join() === rows.join() && isResultSized;
  const hasMeeting = isResultSized && dataset.capabilities.hasMeetings;
  return {
    hasMeetings: dataset.capabilities.hasMeetings,
    language: session.state.presentation.language,
    isStale: isBehind(session.state),
    rows,
    points: dataset,
    query: picture.query,
    timeUnit: settings.tau.unit,
    lengthUnit: settings.radius.unit,
    membership: rows.length === 1 ? { drawn, total } : undefined,
    meeting: hasMeeting ? meetings?.explain(session, picture, rows) : undefined,
    evidence: isExplained ? evidence.value : undefined,
    isTrack: dataset.moveTo !== undefined,
    onClose() {
      session.ask({ selection: null });
      session.scene.surface.focus({ preventScroll: true });
    },
  };
}

export function timelineProps(session: Session, width: number): TimelineProps {
  const { linked, playback } = session;
  const { dataset, settings, picture, presentation } = session.state;
  const { time, window, selection } = settings;
  const isStale = isBehind(session.state);
  const selected = selectedResult(session.state);
  const isUnmet = dataset.capabilities.hasMeetings && selection?.length !== 1;
  const shared = selection && !isUnmet ? dataset.common(selection, window) : undefined;
  // The two surveys come one after the other, and an old one is never drawn beside a new one.
  const isPaired = linked.survey.isCurrent === linked.wholeSurvey.isCurrent;
  return {
    language: presentation.language,
    width,
    axis: dataset,
    time,
    window,
    common: selected ? [selected.start, selected.end] : shared,
    within: linked.survey.last?.alive,
    whole: window && isPaired ? linked.wholeSurvey.last?.alive : undefined,
    isCharting: isStale || !linked.survey.isCurrent,
    isStale,
    results: picture && {
      pattern: picture.query.pattern,
      alive: time === undefined ? 0 : picture.drawn.countAlive(time),
      isPartial: isPartial(picture),
    },
    isAtPresent: dataset.loaded.live && session.state.isAtPresent,
    isPlaying: playback.isPlaying,
    speed: playback.speed,
    onPlay: () => playback.play(session.state),
    onSpeed(speed) {
      playback.speed = speed;
    },
    onChange: session.ask,
  };
}
