import type { TimeSeries } from "../data/index.js";
import { type Diagnostic, inputError, warning } from "../diagnostics/diagnostic.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { dayNumber, isoDateOf, timeOfDate } from "../model/calendar.js";
import type { Model, Observation } from "../model/model.js";
import { dependence } from "../model/program.js";
import { FAMILIES } from "./families.js";

/** Data on the model's clock. */
export interface Aligned {
  /** The date of time 0. */
  start: string | null;
  /** The time of each row of data. */
  time: number[];
  /** A column for each `observe` line. */
  values: (number | null)[][];
  /** Where to solve: each row's time, and the start of its interval if that is not the row before. */
  grid: number[];
  /** Each row's place in the grid. */
  rows: number[];
  warnings: Diagnostic[];
}

/** Months, and rounded decimal years, differ from their usual length by less than this share. */
const JITTER = 0.12;

/** The reporting interval, where all gaps are multiples of it; null for irregular data. */
function intervalOf(time: number[]): number | null {
  const gaps = time.slice(1).map((at, k) => at - time[k]);
  const shortest = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  const single = gaps.filter((gap) => gap < shortest * (1 + JITTER));
  const usual = single.toSorted((a, b) => a - b)[single.length >> 1];
  const isRegular = gaps.every((gap) => Math.abs(gap / usual - Math.round(gap / usual)) < JITTER);
  return gaps.length > 0 && isRegular ? usual : null;
}

function columnFor({ column, family }: Observation, data: TimeSeries): (number | null)[] {
  if (!Object.hasOwn(data.series, column)) {
    const fix = `${didYouMean(column, Object.keys(data.series))} (--column ${column}=HEADER picks one)`;
    throw inputError("bad-data", `the data have no column ${column}`, fix);
  }
  const values = data.series[column];
  values.forEach((value, row) => {
    const isWrongCount =
      FAMILIES[family].isCount && value !== null && (value < 0 || !Number.isInteger(value));
    if (
      value === null ||
      (Number.isFinite(value) && !isWrongCount && !(family === "lognormal" && value <= 0))
    )
      return;
    const message = `${column} is ${value} at ${data.time[row]}, which ${family} cannot give`;
    throw inputError(
      "bad-data",
      message,
      "correct it, leave the cell empty, or observe it with normal(mean, sd)",
    );
  });
  return values;
}

export function align(model: Model, data: TimeSeries): Aligned {
  const values = model.observations.map((observation) => columnFor(observation, data));
  if (!values.some((column) => column.some((value) => value !== null))) {
    throw inputError(
      "bad-data",
      "the observed columns hold no values",
      "check the file and its columns",
    );
  }
  const warnings = [...(data.warnings ?? [])];
  const { from, unit } = model.time;
  let { start } = model;
  if (typeof data.time[0] === "string" && start === null) {
    const days = data.time.map((date) => dayNumber(String(date)));
    start = isoDateOf(days[0] - (intervalOf(days) ?? (days[1] - days[0] || 1)));
    const message = `time 0 is taken to be ${start}, one reporting interval before the first row`;
    warnings.push(warning("assumed-start", message, "to choose it, add a start line to the model"));
  }
  const time = data.time.map((at) =>
    typeof at === "number" ? at : timeOfDate(at, start ?? at, unit),
  );
  if (!time.every((at, row) => (row === 0 ? at >= from : at > time[row - 1]))) {
    const message = `the data, from ${data.time[0]}, must rise in time from the model's first time, ${from}`;
    throw inputError("bad-data", message, "start the model earlier, or remove the early rows");
  }
  if (time[0] - from > 5 * (model.time.to - from)) {
    const message = `the data begin at time ${time[0]}, long after the model's span of ${from} to ${model.time.to}`;
    const fix =
      "if those are years or a spreadsheet's day numbers, write them as dates; otherwise change the model's time or start line";
    throw inputError("bad-data", message, fix);
  }
  const usesNew = dependence(model.derived, ({ kind }) => kind === "new");
  const interval = intervalOf(time);
  const length = interval ?? time[1] - time[0];
  model.observations.forEach((observation, k) => {
    if (!observation.arguments.some(usesNew) || values[k][0] === null) return;
    if (time[0] === from && values[k][0] !== 0) {
      const message = `${observation.column} counts new cases at the model's first time, before any can happen`;
      throw inputError(
        "bad-data",
        message,
        `start the model one interval earlier, as in time ${from - (length || 1)} to ${model.time.to}`,
      );
    }
  });
  const grid: number[] = [];
  const rows = time.map((at, row) => {
    const isAfterGap =
      row === 0 ? at - length > from : interval !== null && at - time[row - 1] > 1.5 * interval;
    if (isAfterGap) grid.push(at - length);
    return grid.push(at) - 1;
  });
  return { start, time, values, grid, rows, warnings };
}
