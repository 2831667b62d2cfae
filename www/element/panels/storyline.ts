/** A lane for each of a few entities, on the timeline's axis. Those who were together share a colour. */
import { html, nothing, svg, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import type { Group } from "../../api/batch.ts";
import { CLASSES } from "../../render/state/theme.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Episode, Story } from "../session/story.ts";
import type { Language } from "../text/language.ts";
import type { Span } from "../text/units.ts";

/** Within a lane, which is 1 high: where its line runs, and how thick a result is. */
const LINE = 0.8;
const THICKNESS = 0.26;
/** The least width of a bar, as a share of the period, so that an instant shows. */
const LEAST_WIDTH = 0.002;

export interface StorylineProps {
  language: Language;
  story: Story;
  points: Pick<ShownDataset, "name" | "lifespan" | "share" | "presence" | "hasDates">;
  time: number | undefined;
  isStale: boolean;
  onChoose(result: Group): void;
}

function lanes({ language, story, points, onChoose }: StorylineProps) {
  const across = ([start, end]: Span) => ({
    x: points.share(start),
    width: Math.max(LEAST_WIDTH, points.share(end) - points.share(start)),
  });
  const presence = (row: number, lane: number) => {
    const lines = points
      .presence(row)
      .map(across)
      .map(({ x, width }) => `M${x},${lane + LINE}h${width}`);
    return svg`${lane % 2 ? nothing : svg`<rect class="lane" y=${lane} width="1" height="1" />`}
      <path class="presence" d=${lines.join("")} />`;
  };
  const episode = ({ result, lanes, colour }: Episode) => {
    const span: Span = [result.start, result.end];
    const { x, width } = across(span);
    const names = result.members.map((row) => points.name(row, language)).join(", ");
    const bars = lanes.map(
      (lane) => `M${x},${lane + LINE - THICKNESS / 2}h${width}v${THICKNESS}h${-width}Z`,
    );
    const [top, bottom] = [Math.min(...lanes) + LINE, Math.max(...lanes) + LINE];
    return svg`<g class="episode" .style=${`color: var(--_c${1 + (colour % CLASSES.categories)})`} @click=${() => onChoose(result)}>
      <title>${names}: ${language.period(span, points.hasDates)}</title>
      <rect x=${x} width=${width} y=${top} height=${bottom - top} /><path d=${bars.join("")} /></g>`;
  };
  return svg`${story.rows.map(presence)}${story.episodes.map(episode)}`;
}

export function storyline(props: StorylineProps): TemplateResult {
  const { language, story, points, time, isStale } = props;
  const names = story.rows.map((row) => points.name(row, language));
  // Each name stands where its lane begins, and slides left as it nears the right edge.
  const label = (row: number, lane: number) => {
    const percent = 100 * Math.min(1, Math.max(0, points.share(points.lifespan(row)[0])));
    return html`<span .style=${`left: ${percent}%; translate: ${-percent}%`}>${names[lane]}</span>`;
  };
  return html`<div class="storyline" part="storyline" role="img" ?data-stale=${isStale}
      aria-label=${language.say("storylineAlt", { names: names.join(", ") })}>
    <svg viewBox="0 0 1 ${names.length}" preserveAspectRatio="none">
      ${guard([story, language], () => lanes(props))}
      ${time !== undefined ? svg`<path class="playhead" d="M${points.share(time)},0v${names.length}" />` : undefined}
    </svg>
    ${story.rows.map(label)}
  </div>`;
}
