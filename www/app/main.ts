/** The explorer: a choice of data around one `<perdure-view>`. */
import "../element/index.ts";
import { messageOf } from "../api/error.ts";
import { EXAMPLES } from "./examples.ts";

const find = <T extends HTMLElement>(selector: string) => document.querySelector(selector) as T;
const view = find<HTMLElementTagNameMap["perdure-view"]>("perdure-view");
const choice = find<HTMLSelectElement>("#examples");
const picker = find<HTMLInputElement>("#file");
const problem = find("#problem");
const credit = find("#credit");
const ownFile = new Option("", "file");
let shown = choice.value;

/** If loading fails, the data that was there stays, and the choice goes back to it. */
async function show(key: string, load: () => Promise<void>, label: string, note: string) {
  problem.textContent = "";
  try {
    await load();
    if (key === "file") choice.add(Object.assign(ownFile, { text: label }));
    else ownFile.remove();
    [shown, credit.textContent] = [key, note];
  } catch (error) {
    problem.textContent = `${label} could not be opened: ${messageOf(error)}`;
  }
  choice.value = shown;
}

function showExample(key: string): Promise<void> {
  const { label, source, credit, ...options } = EXAMPLES[key];
  return show(
    key,
    () => view.load(typeof source === "string" ? source : source(), options),
    label,
    credit,
  );
}

for (const [key, { label }] of Object.entries(EXAMPLES)) choice.add(new Option(label, key));
choice.addEventListener("change", () => showExample(choice.value));
find("#open").addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  const file = picker.files?.[0];
  picker.value = "";
  if (file) void show("file", () => view.load(file), file.name, "");
});
void showExample(choice.value);
