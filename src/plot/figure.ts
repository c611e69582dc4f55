/** A figure as plain data. The same description is drawn as SVG, as PNG and in a terminal. */
export interface Figure {
  title?: string;
  /** More than one makes a grid of small panels under one legend. */
  panels: Panel[];
}

export interface Axis {
  /** With its unit, as in "Time (days)". */
  label: string;
  log?: boolean;
  domain?: [number, number];
  /** Values are days since 1970-01-01, shown as dates. */
  dates?: boolean;
}

export interface Panel {
  title?: string;
  x: Axis;
  y: Axis;
  layers: Layer[];
}

type Values = readonly (number | null)[];

interface Styled {
  /** The entry in the legend. Layers with one label share a colour. */
  label?: string;
  /** A position in the palette, or grey for guides. By default the next unused colour. */
  color?: number | "grey";
}

export type Layer = Styled &
  (
    | { kind: "line"; x: Values; y: Values; dashed?: boolean }
    | { kind: "points"; x: Values; y: Values }
    | { kind: "band"; x: Values; lower: Values; upper: Values }
    | { kind: "bars"; from: Values; to: Values; y: Values }
    /** A stretch of the x axis, such as an intervention. */
    | { kind: "shade"; from: number; to: number }
    | { kind: "rule"; axis: "x" | "y"; value: number; text?: string }
    | { kind: "marker"; x: number; y: number; text: string }
    /** Directions in data units, drawn at one length. */
    | { kind: "arrows"; x: Values; y: Values; dx: Values; dy: Values }
  );
