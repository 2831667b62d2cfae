/** Gives the sheet what it needs of a session. With the charts, it loads on demand. */
import { html, nothing, type TemplateResult } from "lit-html";
import type { Room } from "../../render/charts/chart.ts";
import { isOfKinds } from "../data/attributes.ts";
import { picker } from "../panels/inputs.ts";
import { Sheet } from "../panels/sheet.ts";
import { Charts } from "../session/charts.ts";
import { memo } from "../session/memo.ts";
import { isBehind } from "../session/readings.ts";
import type { Session } from "../session/session.ts";

/** The least `p` is then 0.005. */
const SHUFFLES = 199;

function matrixTools({ state, linked, ask }: Session): TemplateResult | undefined {
  const { dataset, settings, picture } = state;
  const { language } = state.presentation;
  if (!picture?.summed) return undefined;
  const columns = linked.attributes.last?.filter(isOfKinds).map(({ name }) => name) ?? [];
  const names = [...new Set([...columns, settings.by ?? []].flat())];
  const axes = picker({
    id: "by",
    label: language.say("matrixRows"),
    options: [
      { key: "", label: language.say("eachOne") },
      ...names.map((key) => ({ key, label: key })),
    ],
    chosen: settings.by ?? "",
    onChange: (by) => ask({ by: by || null }),
  });
  const isTested = settings.shuffles > 0;
  const test = html`<button type="button" aria-pressed=${isTested} @click=${() => ask({ shuffles: isTested ? 0 : SHUFFLES })}>${language.say("testChance")}</button>`;
  return html`${names.length > 0 ? axes : nothing}${dataset.capabilities.hasPresence && !settings.by ? test : nothing}`;
}

export class ChartPanel {
  readonly #session: Session;
  readonly #sheet: Sheet;
  readonly #charts = new Charts();
  readonly #depict = memo(
    (room: Room) => this.#charts.depict(this.#session, room),
    (room) => {
      const { state, ranking, linked, colourKey } = this.#session;
      const { picture, settings, presentation } = state;
      return [
        room,
        picture,
        settings,
        presentation,
        ranking.version,
        colourKey,
        linked.chance.value,
        linked.attributes.last,
      ];
    },
  );

  constructor(session: Session, onChange: () => void) {
    this.#session = session;
    this.#sheet = new Sheet(onChange);
  }

  get isReady(): boolean {
    return this.#sheet.isMeasured;
  }

  render(): TemplateResult {
    const session = this.#session;
    const { settings, presentation } = session.state;
    const isMatrix = settings.chart === "matrix";
    const props = {
      label: presentation.language.say(isMatrix ? "matrixAlt" : "storyAlt"),
      depict: this.#depict,
      theme: () => session.scene.theme,
      tools: isMatrix ? matrixTools(session) : undefined,
      isStale: isBehind(session.state) || (!isMatrix && !session.ranking.isCurrent),
      onChange: session.ask,
    };
    return this.#sheet.render(props, isMatrix);
  }
}
