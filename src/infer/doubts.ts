import { EigenvalueDecomposition, type Matrix } from "ml-matrix";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { formatNumber } from "../diagnostics/number-format.js";
import { dependence } from "../model/program.js";
import type { System } from "../model/system.js";
import type { Aligned } from "./align.js";
import { FAMILIES } from "./families.js";

/** A direction is loose if its standard error passes this, which is a factor of 1.35 on the log scale… */
const LOOSE = 0.3;
/** …and is a ridge if each parameter in it would be this many times tighter with the others known. */
const INFLATION = 20;

/** Names the parameters that trade off along a ridge of the likelihood. */
export function inseparable(hessian: Matrix, names: string[]): Diagnostic[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(hessian, {
    assumeSymmetric: true,
  });
  const tangled = names.filter((_, j) =>
    realEigenvalues.some((curvature, k) => {
      const error =
        Math.abs(eigenvectorMatrix.get(j, k)) / Math.sqrt(Math.max(Math.abs(curvature), 1e-3));
      return error > LOOSE && error * Math.sqrt(hessian.get(j, j)) > INFLATION;
    }),
  );
  if (tangled.length < 2) return [];
  const message = `the data cannot separate ${tangled.join(" and ")}: they fix only a combination, such as a difference or a product`;
  return [
    warning(
      "not-identifiable",
      message,
      "fix one of them at a known value, or add data that reach past the peak",
    ),
  ];
}

const FEWEST_RISING = 8;

export function doubtsOfColumns(
  system: System,
  data: Aligned,
  predicted: Float64Array[],
  estimated: number,
): Diagnostic[] {
  const drained = new Set(system.flows.flatMap(({ from }) => from.map(({ state }) => state)));
  const canFall = dependence(
    system.derived,
    (leaf) => leaf.kind === "new" || (leaf.kind === "state" && drained.has(leaf.index)),
  );
  return system.observations.flatMap(({ column, family, arguments: given }, k) => {
    const { mean, variance } = FAMILIES[family];
    const seen = data.values[k].flatMap((value, row) =>
      value === null ? [] : { value, a: predicted[row][2 * k], b: predicted[row][2 * k + 1] },
    );
    const found: Diagnostic[] = [];
    const freedom = seen.length - estimated;
    const spread =
      seen.reduce(
        (sum, { value, a, b }) => sum + ((value - mean(a, b)) ** 2 / variance(a, b) || 0),
        0,
      ) / freedom;
    if (freedom > 0 && spread > Math.max(1.5, 1 + 3 * Math.sqrt(2 / freedom))) {
      const message = `${column} varies ${formatNumber(spread, 2)} times as much as ${family} allows, so the intervals are too narrow`;
      found.push(
        warning(
          "overdispersed",
          message,
          "observe it with negbin(mean, k) and estimate k, or check the model",
        ),
      );
    }
    const rises = seen.every(({ value }, row) => row === 0 || value >= seen[row - 1].value);
    if (
      seen.length >= FEWEST_RISING &&
      rises &&
      seen[seen.length - 1].value > seen[0].value &&
      given.some(canFall)
    ) {
      const message = `${column} only ever rises, as a running total does, but is matched to something that can fall`;
      found.push(
        warning(
          "looks-cumulative",
          message,
          "if it is a running total, difference it and observe new(flow)",
        ),
      );
    }
    return found;
  });
}
