/** The element's look. Each `--_name` can be set from outside as `--perdure-name`. */
import { css } from "lit";

export const styles = css`
  :host {
    --_paper: var(--perdure-paper, light-dark(#ffffff, #14181f));
    --_ink: var(--perdure-ink, light-dark(#1b2330, #e8ecf2));
    --_muted: var(--perdure-muted, light-dark(#586374, #a0aab8));
    --_rule: var(--perdure-rule, light-dark(#dde2e9, #2b333f));
    --_sea: var(--perdure-sea, light-dark(#edf1f5, #0d1016));
    --_land: var(--perdure-land, light-dark(#fdfdfb, #1a2029));
    --_coast: var(--perdure-coast, light-dark(#c9d1da, #353f4d));
    --_point: var(--perdure-point, light-dark(#4d5868, #aab4c2));
    --_low: var(--perdure-low, light-dark(#3cb8ae, #3f6fd1));
    --_mid: var(--perdure-mid, light-dark(#1f6fc2, #36b9c9));
    --_high: var(--perdure-high, light-dark(#2a1a7d, #dcf7b0));
    --_approximate: var(--perdure-approximate, light-dark(#e06a00, #ff9a3d));
    --_added: var(--perdure-added, light-dark(#f0c000, #fff27a));
    --_removed: var(--perdure-removed, light-dark(#c22a5c, #ff7ba3));
    color-scheme: light dark;
    container-type: inline-size;
    display: block;
    height: 36rem;
    background: var(--_paper);
    color: var(--_ink);
    font: 0.9375rem / 1.4 system-ui, sans-serif;
    font-variant-numeric: tabular-nums;
  }
  :host([hidden]), [hidden] { display: none !important; }
  * { box-sizing: border-box; }
  p, h2, ol { margin: 0; padding: 0; }
  button, input, select { font: inherit; color: inherit; }
  :focus-visible { outline: 2px solid var(--_mid); outline-offset: 1px; }

  .frame {
    display: grid;
    grid-template: "head head" auto "stage side" minmax(0, 1fr) / minmax(0, 1fr) 20rem;
    height: 100%;
  }
  .head { grid-area: head; padding: 0.7rem 1.25rem 0.35rem; border-bottom: 1px solid var(--_rule); }
  .status { font-size: 1.25rem; min-height: 3rem; }
  .status b { color: var(--_mid); }
  .caveat { display: block; min-height: 1.4em; font-size: 0.875rem; color: var(--_muted); }
  .error { color: var(--_removed); overflow-wrap: anywhere; }

  .stage { grid-area: stage; position: relative; overflow: hidden; background: var(--_sea); }
  .surface, canvas { position: absolute; inset: 0; width: 100%; height: 100%; }
  .surface { cursor: grab; outline-offset: -2px; }
  .surface:active { cursor: grabbing; }
  .card {
    padding: 0.3rem 0.6rem;
    border: 1px solid var(--_rule);
    border-radius: 6px;
    background: var(--_paper);
    font-size: 0.8125rem;
  }
  .edge {
    position: absolute;
    inset: auto 0.6rem 0.6rem;
    display: flex;
    flex-wrap: wrap-reverse;
    gap: 0.35rem;
    align-items: start;
    pointer-events: none;
  }
  .edge.upper { inset: 0.6rem 3.4rem auto 0.6rem; flex-wrap: wrap; }
  .legend { display: flex; flex-wrap: wrap; gap: 0.1rem 0.9rem; }
  .legend i { display: inline-block; margin-right: 0.35rem; vertical-align: middle; }
  .legend .ramp {
    width: 4.5rem;
    height: 0.55rem;
    margin-left: 0.35rem;
    border-radius: 2px;
    background: linear-gradient(90deg, var(--_low), var(--_mid) 25%, var(--_high));
  }
  .dashes { width: 1.4rem; border-top: 2px dashed var(--_approximate); }
  .ring { width: 0.75rem; height: 0.75rem; border: 1.5px solid var(--_high); border-radius: 50%; }
  .readout { margin-left: auto; color: var(--_muted); pointer-events: auto; }
  .added { color: var(--_ink); }
  .removed { color: var(--_removed); }
  .layout-note { color: var(--_muted); }
  .busy { display: flex; flex-wrap: wrap; gap: 0.3rem 0.6rem; align-items: center; pointer-events: auto; }
  .busy progress { width: 6rem; accent-color: var(--_mid); }
  .tooltip { position: absolute; display: grid; width: max-content; max-width: 90%; pointer-events: none; overflow-wrap: anywhere; box-shadow: 0 2px 10px #0002; }
  .tooltip span { color: var(--_muted); }
  .zoom { position: absolute; top: 0.6rem; right: 0.6rem; display: grid; gap: 0.25rem; }
  .zoom button { width: 2rem; height: 2rem; padding: 0; font-size: 1.1rem; }
  button.card { cursor: pointer; }
  button.card:hover { background: var(--_sea); }

  .side {
    grid-area: side;
    display: flex;
    flex-direction: column;
    gap: 0.85rem;
    padding: 1rem 1.25rem;
    border-left: 1px solid var(--_rule);
    overflow-y: auto;
  }
  input:not([type="range"]), select {
    min-width: 0;
    height: 1.9rem;
    padding: 0 0.45rem;
    border: 1px solid light-dark(#aab3c0, #4b5666);
    border-radius: 5px;
    background: var(--_paper);
  }
  input:invalid { border-color: var(--_removed); }
  .slider { display: grid; grid-template-columns: 1fr 6.5rem; align-items: center; }
  .slider label, .picker label { color: var(--_muted); }
  var { display: inline-block; width: 0.8em; color: var(--_ink); font: italic 600 1.2em / 1 Georgia, serif; }
  .slider [type="text"] { text-align: right; }
  .slider [type="range"] { grid-column: 1 / -1; height: 1.5rem; margin: 0.1rem 0 0; accent-color: var(--_mid); }
  .spectrum { grid-column: 1 / -1; position: relative; height: 3.25rem; margin: 0.5rem 8px 0; }
  .spectrum svg { display: block; width: 100%; height: 100%; }
  .spectrum span { position: absolute; top: -0.15rem; right: -8px; font-size: 0.75rem; color: var(--_muted); }
  .within { fill: var(--_mid); }
  .beyond { fill: var(--_coast); }
  .unknown { fill: var(--_sea); }
  .picker { display: flex; gap: 0.5rem; align-items: center; }
  .picker label { flex: 0 0 3.6rem; }
  .picker select { flex: 1; }
  .picker input { width: 3.6rem; }

  .leaders { padding-top: 0.75rem; border-top: 1px solid var(--_rule); font-size: 0.8125rem; }
  .leaders h2 { margin-bottom: 0.25rem; font-size: 0.875rem; }
  .leaders p { color: var(--_muted); }
  .leaders ol { margin: 0 -0.4rem; list-style: none; }
  .leaders button {
    display: flex;
    gap: 0.75rem;
    justify-content: space-between;
    width: 100%;
    padding: 0.25rem 0.4rem;
    border: 0;
    border-radius: 5px;
    background: none;
    text-align: left;
    overflow-wrap: anywhere;
  }
  .leaders button:hover { background: var(--_sea); }
  .leaders b { white-space: nowrap; }

  @container (width < 46rem) {
    .frame { grid-template: "head" auto "stage" minmax(23rem, 1fr) "side" auto / minmax(0, 1fr); overflow-y: auto; }
    .head, .side { padding-inline: 0.85rem; }
    .status { font-size: 1.05rem; min-height: 6.9rem; }
    .side { border-left: 0; overflow: visible; }
  }
`;
