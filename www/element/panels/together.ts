/** The lines of a live card: one for each result that is together now. It loads on demand. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Group } from "../../api/batch.ts";
import type { ResultsProps } from "./results.ts";

/** More would be of no use in a card. The popover's list has them all. */
const MOST_LINES = 30;

/** Names that differ only in their last word say the rest once: "Van 1, 2, 3". */
export function folded(names: string[]): string {
  const sorted = names.toSorted((a, b) => a.localeCompare(b, undefined, { numeric: true }));
  const stems = sorted.map((name) => name.replace(/\S*$/, ""));
  const isAlike = stems.every((stem) => stem === stems[0]);
  return sorted
    .map((name, at) => (isAlike && at > 0 ? name.slice(stems[0].length) : name))
    .join(", ");
}

export interface TogetherProps
  extends Pick<
    ResultsProps,
    "language" | "ranking" | "selected" | "figureOf" | "onChoose" | "onTouch"
  > {
  plainNameOf(row: number): string;
}

export function together(props: TogetherProps): TemplateResult {
  const { language, ranking, selected, figureOf, onChoose, onTouch } = props;
  const line = (_: unknown, index: number) => {
    const result = ranking.at(index) as Group;
    const names = folded(result.members.map(props.plainNameOf));
    return html`<li><button type="button" title=${names} aria-pressed=${index === selected} @click=${() => onChoose(result)}
      @pointerenter=${() => onTouch(result)} @pointerleave=${() => onTouch(undefined)}><bdi>${names}</bdi> · <b>${figureOf(result)}</b></button></li>`;
  };
  const lines = Array.from({ length: Math.min(MOST_LINES, ranking.length) }, line);
  const unlisted = ranking.length - lines.length;
  const more = unlisted > 0 && language.say("andMore", { count: unlisted });
  const remark = lines.length > 0 ? more : language.say("noneNow");
  return html`<ul class="together" part="together" aria-label=${language.say("rankingNow")}>
    ${lines}${remark ? html`<li class="hint">${remark}</li>` : nothing}</ul>`;
}
