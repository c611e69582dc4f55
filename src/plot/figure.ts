/** A figure as plain data. The same description is drawn as SVG, as PNG and in a terminal. */
export interface Figure {
  title: string | null;
  /** More than one makes a grid of small panels under one legend. */
  panels: Panel[];
}

export interface Panel {
  title?: string;
  /** With its unit, as in "Time (days)". */
  xLabel: string;
  yLabel: string;
  curves: Curve[];
  /** Stretches of the x axis, such as interventions, in the colour of the curve with that label. */
  shades: { from: number; to: number; label: string }[];
}

export interface Curve {
  kind: "line" | "points";
  /** The entry in the legend. Curves with one label share a colour. */
  label: string;
  x: readonly number[];
  y: readonly (number | null)[];
}

export function pointsOf({ x, y }: Curve): [number, number][] {
  return y.flatMap((value, k): [number, number][] =>
    value !== null && Number.isFinite(value) ? [[x[k], value]] : [],
  );
}
