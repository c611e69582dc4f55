import type { Prepared } from "../model/prepare.js";
import { dependence } from "../model/program.js";
import type { Aligned } from "./align.js";
import { FAMILIES } from "./families.js";
import { predictor } from "./likelihood.js";

export interface FittedColumn {
  time: number[];
  observed: (number | null)[];
  expected: number[];
  /** The expected value between the rows too, unless it is a count for a reporting interval. */
  curve: { time: number[]; expected: number[] };
}

const CURVE_POINTS = 200;

export function fittedColumns(
  { system, parameters }: Prepared,
  data: Aligned,
): Record<string, FittedColumn> {
  const { time } = data;
  const grid = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, k) => time[0] + (k * (time[time.length - 1] - time[0])) / CURVE_POINTS,
  );
  const [atRows, between] = [data, { grid, rows: [...grid.keys()] }].map((where) =>
    predictor(system, where)(parameters),
  );
  const usesNew = dependence(system.derived, ({ kind }) => kind === "new");
  const columns = system.observations.map(
    ({ column, family, arguments: given }, k): [string, FittedColumn] => {
      const means = (rows: Float64Array[]): number[] =>
        rows.map((row) => FAMILIES[family].mean(row[2 * k], row[2 * k + 1]));
      const expected = means(atRows);
      const curve = given.some(usesNew)
        ? { time, expected }
        : { time: grid, expected: means(between) };
      return [column, { time, observed: data.values[k], expected, curve }];
    },
  );
  return Object.fromEntries(columns);
}
