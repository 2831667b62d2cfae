/** The form that adds a condition. It keeps only what has been chosen so far, and loads on demand. */
import { html, nothing, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Area, Conditions } from "../../api/conditions.ts";
import { type AttributeSummary, isOfKinds } from "../data/attributes.ts";
import { quoted, testOf, testsIn } from "../session/chips.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Language } from "../text/language.ts";
import { SPEED_WORDS, type SpeedUnit } from "../text/speeds.ts";
import { tidy } from "../text/units.ts";
import { SearchBox, type SearchProps } from "./search.ts";

const OPERATORS = ["=", "!=", ">=", ">", "<=", "<"];

export interface ConditionFormProps {
  language: Language;
  conditions: Conditions;
  /** For tracks: the unit to ask in, whether others can be chosen, and a first value in it. */
  speed?: { unit: SpeedUnit; hasChoice: boolean; usual: number };
  /** For data with positions. */
  area?: { inView(): Area; onDraw(): void };
  /** Nothing until they have been read. */
  attributes: AttributeSummary[] | undefined;
  search: Omit<SearchProps, "onPick" | "language">;
  idOf(row: number): string;
  onAdd(state: ViewState): void;
}

type Step = "addUnderWay" | "addStayedPut" | "addCategory" | "addBetween" | "addWith";

const select = (name: string, label: string, options: string[], chosen = options[0]) =>
  html`<select name=${name} aria-label=${label}>${options.map((option) => html`<option value=${option} ?selected=${option === chosen}>${option}</option>`)}</select>`;

export class ConditionForm {
  readonly #onChange: () => void;
  readonly #search: SearchBox;
  #step: Step | undefined;
  #column: string | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#search = new SearchBox(onChange, "with-search");
  }

  reset(): void {
    this.#step = undefined;
  }

  #menu({ language, speed, area, attributes, onAdd }: ConditionFormProps): TemplateResult {
    const item = (label: Step | "addView" | "addDrawn", act: (event: Event) => void) =>
      html`<button type="button" class="row" @click=${act}>${language.say(label)}</button>`;
    const step = (step: Step) =>
      item(step, ({ target }) => {
        const card = (target as Element).parentElement;
        this.#step = step;
        this.#onChange();
        // The form is there after the next render.
        requestAnimationFrame(() => card?.querySelector<HTMLElement>("input, select")?.focus());
      });
    return html`${speed && [step("addUnderWay"), step("addStayedPut")]}
      ${area && [item("addView", () => onAdd({ area: area.inView() })), item("addDrawn", area.onDraw)]}
      ${attributes?.length ? step("addCategory") : nothing}
      ${attributes?.some(isOfKinds) ? step("addBetween") : nothing}
      ${step("addWith")}
      ${attributes ? nothing : html`<p class="hint">${language.say("waiting")}</p>`}`;
  }

  /** `read` gives nothing while the form lacks a choice. */
  #form(
    { language, onAdd }: ConditionFormProps,
    fields: TemplateResult,
    read: (data: FormData) => ViewState | undefined,
  ): TemplateResult {
    const submit = (event: SubmitEvent) => {
      event.preventDefault();
      const state = read(new FormData(event.target as HTMLFormElement));
      if (state) onAdd(state);
    };
    return html`<form @submit=${submit}>${fields}<button>${language.say("apply")}</button></form>`;
  }

  #speedForm(props: ConditionFormProps, name: "minSpeed" | "maxSpeed"): TemplateResult | undefined {
    if (!props.speed) return undefined;
    const { language } = props;
    const { unit, hasChoice, usual } = props.speed;
    const words = [...new Set([unit.word, ...SPEED_WORDS])];
    const fields = html`<label>${language.say(name === "minSpeed" ? "speedFrom" : "speedUpTo")}
      <input name="amount" type="number" required min="0" step="any" value=${usual} /></label>
      ${hasChoice ? select("word", language.say("speedUnit"), words) : unit.word}`;
    return this.#form(props, fields, (data) => {
      const amount = Number(data.get("amount"));
      return { [name]: hasChoice ? `${amount}${data.get("word")}` : tidy(amount * unit.size) };
    });
  }

  #columnPicker({ language }: ConditionFormProps, offered: AttributeSummary[]) {
    const chosen =
      offered.find(({ name }) => name === this.#column) ?? offered.find(isOfKinds) ?? offered[0];
    const choose = ({ target }: { target: HTMLSelectElement }) => {
      this.#column = target.value;
      this.#onChange();
    };
    const option = ({ name }: AttributeSummary) =>
      html`<option value=${name} .selected=${live(name === chosen.name)}>${name}</option>`;
    const picker = html`<select aria-label=${language.say("column")} @change=${choose}>${offered.map(option)}</select>`;
    return { chosen, picker };
  }

  #categoryForm(props: ConditionFormProps): TemplateResult {
    const { language, conditions, attributes = [] } = props;
    const { chosen, picker } = this.#columnPicker(props, attributes);
    const { name, categories } = chosen;
    const box = (value: string) =>
      html`<label class="check"><input type="checkbox" name="value" value=${value} /><bdi>${value}</bdi></label>`;
    const values = categories?.length
      ? html`<div class="values">${categories.map(box)}</div>`
      : html`${select("operator", language.say("comparison"), OPERATORS)}<input name="text" type="text" required aria-label=${language.say("value")} />`;
    return this.#form(props, html`${picker}${values}`, (data) => {
      const ticked = data.getAll("value") as string[];
      const typed = data.has("text") && `${quoted(name)}${data.get("operator")}${data.get("text")}`;
      const test = ticked.length > 0 ? testOf(name, ticked) : typed;
      return test ? { where: [...new Set([...testsIn(conditions.where), test])] } : undefined;
    });
  }

  #betweenForm(props: ConditionFormProps): TemplateResult {
    const { language, attributes = [] } = props;
    const { chosen, picker } = this.#columnPicker(props, attributes.filter(isOfKinds));
    const { name, categories = [] } = chosen;
    const fields = html`${picker}${select("one", language.say("oneCategory"), categories)}
      ${select("other", language.say("otherCategory"), categories, categories[1])}`;
    return this.#form(props, fields, (data) => {
      const side = (field: string) => testOf(name, [data.get(field) as string]);
      return { between: [side("one"), side("other")] };
    });
  }

  #body(props: ConditionFormProps): TemplateResult | undefined {
    const { language, search, idOf, onAdd } = props;
    switch (this.#step) {
      case "addUnderWay":
        return this.#speedForm(props, "minSpeed");
      case "addStayedPut":
        return this.#speedForm(props, "maxSpeed");
      case "addCategory":
        return this.#categoryForm(props);
      case "addBetween":
        return this.#betweenForm(props);
      case "addWith": {
        const onPick = (row: number) => onAdd({ with: testOf("id", [idOf(row)]) });
        return this.#search.render({ ...search, language, onPick });
      }
      default:
        return this.#menu(props);
    }
  }

  render(props: ConditionFormProps): TemplateResult {
    const title = this.#step && html`<h3>${props.language.say(this.#step)}</h3>`;
    return html`<div class="adding card">${title}${this.#body(props)}</div>`;
  }
}
