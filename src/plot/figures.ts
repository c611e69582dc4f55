import type { FitResult } from "../infer/fit.js";
import type { Model, Series } from "../model/model.js";
import type { RunResult } from "../simulate/result.js";
import type { CompareResult } from "../study/compare.js";
import type { Curve, Figure, Panel } from "./figure.js";

const MOST_GROUP_PANELS = 17;
const MOST_CURVES = 8;

const timeLabel = ({ unit, start }: Pick<RunResult, "unit" | "start">): string =>
  `Time (${unit}${start === null ? "" : ` since ${start}`})`;

function amountLabel(model: Model, { series }: RunResult): string {
  if (model.notFlows !== null) return "Value";
  const states = model.series.filter(
    ({ kind, name, family }) => kind === "state" && name === family,
  );
  return Math.abs(states.reduce((total, { name }) => total + series[name][0], 0) - 1) < 1e-3
    ? "Share of the population"
    : "People";
}

function periodsOf({ events, time }: RunResult, label: string): Panel["shades"] {
  return events.flatMap((event, k) => {
    if (event.kind !== "on") return [];
    const end = events.find(
      (later, j) => j > k && later.kind === "off" && later.label === event.label,
    );
    return { from: event.time, to: end?.time ?? time[time.length - 1], label };
  });
}

/** The states over time: in total, and for each group if there are few enough to show. */
export function runFigure(model: Model, result: RunResult): Figure {
  const byGroup = new Map<string, Series[]>([["", []]]);
  for (const series of model.series.filter(({ kind }) => kind === "state")) {
    const group = series.name.slice(series.family.length + 1, -1);
    byGroup.set(group, [...(byGroup.get(group) ?? []), series]);
  }
  const shown = [...byGroup].slice(0, byGroup.size > MOST_GROUP_PANELS ? 1 : undefined);
  const panels = shown.map(([group, members]) => ({
    title: byGroup.size === 1 ? undefined : group || "All groups",
    xLabel: timeLabel(result),
    yLabel: amountLabel(model, result),
    curves: members.map(
      ({ name, family }): Curve => ({
        kind: "line",
        label: family,
        x: result.time,
        y: result.series[name],
      }),
    ),
    shades: periodsOf(result, "intervention"),
  }));
  return { title: model.title, panels };
}

/** The number infected in each scenario, with its interventions shaded. */
export function compareFigure(model: Model, { scenarios, infected }: CompareResult): Figure {
  const panelOf = (some: typeof scenarios): Panel => ({
    xLabel: timeLabel(scenarios[0].run),
    yLabel: `Infected (${infected.join(" + ")})`,
    curves: some.map(({ name, run: { time, series } }) => ({
      kind: "line",
      label: name,
      x: time,
      y: time.map((_, row) => infected.reduce((total, state) => total + series[state][row], 0)),
    })),
    shades: some.flatMap(({ name, run }) => periodsOf(run, name)),
  });
  const panels =
    scenarios.length <= MOST_CURVES
      ? [panelOf(scenarios)]
      : scenarios.map((one) => ({ ...panelOf([one]), title: one.name }));
  return { title: model.title, panels };
}

/** The fitted curve over the data, with a panel for each observed column. */
export function fitFigure(model: Model, result: FitResult): Figure {
  const panels = Object.entries(result.fitted).map(
    ([column, { time, observed, curve }]): Panel => ({
      xLabel: timeLabel(result),
      yLabel: column,
      curves: [
        { kind: "line", label: "Fitted model", x: curve.time, y: curve.expected },
        { kind: "points", label: "Data", x: time, y: observed },
      ],
      shades: [],
    }),
  );
  return { title: model.title, panels };
}
