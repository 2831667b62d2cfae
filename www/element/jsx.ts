/** The entry `perdure/jsx`: types for `<perdure-view>` in React 19 and later. It has no code. */
import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { PerdureView, ViewEvents, ViewProperties } from "./index.ts";

type Listeners = { [Name in keyof ViewEvents as `on${Name}`]?: (event: ViewEvents[Name]) => void };

export type PerdureViewProps = DetailedHTMLProps<HTMLAttributes<PerdureView>, PerdureView> &
  ViewProperties &
  Listeners;

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "perdure-view": PerdureViewProps;
    }
  }
}
