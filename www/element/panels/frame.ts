/** Where the panels go. It knows nothing of what is in them. */
import { html, nothing, type TemplateResult } from "lit-html";

/** What is absent is left out. */
export interface Contents {
  surface?: HTMLElement;
  status?: TemplateResult;
  progress?: TemplateResult;
  layoutNote?: TemplateResult;
  zoom?: TemplateResult;
  legend?: TemplateResult;
  readout?: TemplateResult;
  tooltip?: TemplateResult;
  controls?: TemplateResult;
  /** The list with the export menu in its heading, or the menu alone. */
  results?: TemplateResult;
  explanation?: TemplateResult;
  timeline?: TemplateResult;
}

export interface FrameProps {
  contents: Contents;
  message: string;
  /** The side keeps its place while its panels wait for the first picture. */
  hasSide: boolean;
  isSettled: boolean;
  isIdle: boolean;
  onEscape(): void;
}

export function frame(props: FrameProps): TemplateResult {
  const { contents, message, hasSide, isSettled, isIdle, onEscape } = props;
  const press = ({ key }: KeyboardEvent) => key === "Escape" && onEscape();
  return html`<div class="frame" ?data-settled=${isSettled} ?data-idle=${isIdle} @keydown=${press}>
    <div class="head">${contents.status}<p class="error" part="error" role="alert">${message}</p></div>
    <div class="stage" part="stage">
      ${contents.surface}
      <div class="edge upper">${contents.progress}${contents.layoutNote}</div>
      ${contents.zoom}
      <div class="edge">${contents.legend}${contents.readout}</div>
      ${contents.tooltip}
    </div>
    ${hasSide ? html`<div class="side" part="side">${contents.controls}${contents.results}</div>` : nothing}
    ${contents.explanation}
    ${contents.timeline}
  </div>`;
}
