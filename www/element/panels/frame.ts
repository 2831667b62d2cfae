/** Where the panels go. It knows nothing of what is in them. */
import { html, nothing, type TemplateResult } from "lit-html";

/** What is absent is left out. */
export interface Contents {
  surface?: HTMLElement;
  status?: TemplateResult;
  progress?: TemplateResult;
  emptiness?: TemplateResult;
  layoutNote?: TemplateResult;
  clock?: TemplateResult;
  zoom?: TemplateResult;
  legend?: TemplateResult;
  scale?: TemplateResult;
  attribution?: TemplateResult;
  tileNote?: TemplateResult;
  readout?: TemplateResult;
  tooltip?: TemplateResult;
  /** The choice of picture, and the matrix or the storyline if one is chosen. */
  tabs?: TemplateResult;
  sheet?: TemplateResult;
  /** While an area is being drawn. */
  sketch?: TemplateResult;
  /** In a card, the sliders that stay in sight. */
  strip?: TemplateResult;
  /** In a live card, what is together now. */
  together?: TemplateResult;
  /** In a live card whose playhead was moved, the way back. */
  toPresent?: TemplateResult;
  controls?: TemplateResult;
  /** The list with the export menu in its heading, or the menu alone. */
  results?: TemplateResult;
  explanation?: TemplateResult;
  timeline?: TemplateResult;
}

/** In a card, all but the sentence, the picture and the strip are in a popover. */
export interface Popover {
  label: string;
  isOpen: boolean;
  onToggle(): void;
}

export interface FrameProps {
  contents: Contents;
  message: string;
  /** The button that closes the message. */
  dismissal: { label: string; act(): void };
  /** A narrow picture has no room for the legend, which goes under it. */
  isNarrow: boolean;
  hasPlayhead: boolean;
  /** The side keeps its place while its panels wait for the first picture. */
  hasSide: boolean;
  popover: Popover | undefined;
  locale: string | undefined;
  isSettled: boolean;
  isIdle: boolean;
  onEscape(): void;
}

function moreButton({ label, isOpen, onToggle }: Popover): TemplateResult {
  return html`<button type="button" class="more" part="more" aria-label=${label} title=${label}
    aria-expanded=${isOpen} @click=${onToggle}>⋯</button>`;
}

function notice({ message, dismissal: { label, act } }: FrameProps): TemplateResult {
  const close = html`<button type="button" aria-label=${label} title=${label} @click=${act}>×</button>`;
  return html`<div class="notice"><p class="error" part="error" role="alert">${message}</p>${message ? close : nothing}</div>`;
}

function side({ contents, hasSide, popover }: FrameProps): TemplateResult | undefined {
  const { layoutNote, legend, controls, results, timeline } = contents;
  if (!hasSide || (popover && !popover.isOpen)) return undefined;
  return html`<div class="side" part="side">${popover && [contents.tabs, layoutNote, legend]}${controls}${results}${popover && timeline}</div>`;
}

export function frame(props: FrameProps): TemplateResult {
  const { contents, hasSide, popover, locale, isSettled, isIdle, onEscape } = props;
  const press = ({ key }: KeyboardEvent) => key === "Escape" && onEscape();
  const inFull = (panel: TemplateResult | undefined) => (popover ? nothing : panel);
  const overPicture = (panel: TemplateResult | undefined) =>
    props.isNarrow ? nothing : inFull(panel);
  const keys = html`<div class="keys">${contents.layoutNote}${contents.legend}</div>`;
  return html`<div class="frame ${popover ? "compact" : "full"}" lang=${locale ?? nothing} ?data-crowded=${hasSide || contents.timeline}
      ?data-playhead=${props.hasPlayhead} ?data-charted=${contents.sheet} ?data-tabbed=${contents.tabs} ?data-settled=${isSettled} ?data-idle=${isIdle} @keydown=${press}>
    <div class="head">${contents.status}${popover && moreButton(popover)}${notice(props)}</div>
    ${popover && side(props)}
    <div class="stage" part="stage">
      ${contents.surface}${contents.sheet}
      <div class="edge upper">${inFull(contents.tabs)}${contents.progress}${contents.tileNote}${overPicture(contents.layoutNote)}${contents.clock}${contents.toPresent}${contents.emptiness}</div>
      ${contents.zoom}
      <div class="edge">${overPicture(contents.legend)}${contents.scale}${contents.attribution}${contents.readout}</div>
      ${contents.tooltip}${contents.sketch}
    </div>
    ${props.isNarrow ? inFull(keys) : nothing}${contents.together}${contents.strip}
    ${inFull(side(props))}
    ${contents.explanation}
    ${inFull(contents.timeline)}
  </div>`;
}
