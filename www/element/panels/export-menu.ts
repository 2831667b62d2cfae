/** The menu of files to save. */
import { html, type TemplateResult } from "lit-html";
import type { ViewFormat } from "../session/formats.ts";
import type { Language } from "../text/language.ts";
import type { MessageKey } from "../text/strings.ts";

function close({ currentTarget }: Event): void {
  const menu = (currentTarget as Element).closest("details");
  menu?.removeAttribute("open");
  menu?.querySelector("summary")?.focus();
}

/** Escape closes an open menu, and does nothing more. */
function press(event: KeyboardEvent): void {
  if (event.key !== "Escape" || !(event.currentTarget as HTMLDetailsElement).open) return;
  event.stopPropagation();
  close(event);
}

/** In a card, the menu may open past the end of a panel that scrolls. */
function reveal({ currentTarget }: Event): void {
  const menu = currentTarget as HTMLDetailsElement;
  if (menu.open) menu.querySelector(".menu")?.scrollIntoView({ block: "nearest" });
}

function leave(event: FocusEvent): void {
  const menu = event.currentTarget as HTMLDetailsElement;
  const next = event.relatedTarget as Element | null;
  // With no next focus, as when Safari clicks a button, the pointer says where the user is.
  const hasLeft = next ? !menu.contains(next) && next.slot !== "export" : !menu.matches(":hover");
  if (hasLeft) menu.open = false;
}

export function exportMenu(
  language: Language,
  formats: [ViewFormat, MessageKey][],
  onSave: (format: ViewFormat) => void,
): TemplateResult {
  const item = ([format, label]: [ViewFormat, MessageKey]) =>
    html`<button type="button" class="row" @click=${() => onSave(format)}>${language.say(label)}</button>`;
  return html`<details class="export" part="export" @toggle=${reveal} @focusout=${leave} @keydown=${press}>
    <summary>${language.say("export")}</summary>
    <div class="menu card" @click=${close}>
      ${formats.map(item)}
      <slot name="export"></slot>
    </div>
  </details>`;
}
