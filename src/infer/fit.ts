import { basicReproductionNumber } from "../analyze/reproduction.js";
import type { TimeSeries } from "../data/index.js";
import {
  computationError,
  type Diagnostic,
  inputError,
  warning,
} from "../diagnostics/diagnostic.js";
import { formatNumber } from "../diagnostics/number-format.js";
import type { TimeUnit } from "../model/calendar.js";
import type { Model } from "../model/model.js";
import { type ModelOptions, parameterRecord, prepare } from "../model/prepare.js";
import { type Box, hessianOf, type Minimum, minimize, type Objective } from "../numerics/newton.js";
import { missingDivision } from "../simulate/doubts/missing-division.js";
import { type Provenance, provenance } from "../simulate/result.js";
import { align } from "./align.js";
import { type FittedColumn, fittedColumns } from "./curves.js";
import { doubtsOfColumns, inseparable } from "./doubts.js";
import { Likelihood } from "./likelihood.js";
import { profileCoordinate, profileDerived } from "./profile.js";
import {
  boxOf,
  differenced,
  fromSearch,
  spreadOver,
  toSearch,
  type Unknown,
  unknownsOf,
} from "./space.js";

export interface FitOptions extends ModelOptions {
  /** The parameters to estimate. By default those with a range or a prior that are not `set`. */
  estimate?: string[];
}

/** A 95% profile interval. An end is null where the data give none and the range is open. */
export interface Estimate {
  estimate: number;
  lower: number | null;
  upper: number | null;
}

export interface FitResult extends Provenance {
  logLikelihood: number;
  aic: number;
  converged: boolean;
  parameters: Record<string, Estimate>;
  /** The parameters that were not estimated. */
  fixed: Record<string, number>;
  derived: { r0: Estimate | null };
  /** Differences serve where an event moves with the estimates, or an action changes the state. */
  gradients: "exact" | "differences";
  unit: TimeUnit;
  start: string | null;
  fitted: Record<string, FittedColumn>;
}

const SCOUTS_A_PARAMETER = 60;
const STARTS = 5;

function search(objective: Objective, unknowns: Unknown[], box: Box): Minimum {
  const scouts = spreadOver(unknowns, SCOUTS_A_PARAMETER * unknowns.length).map((x) => ({
    x,
    value: objective(x),
  }));
  const promising = scouts
    .filter(({ value }) => value < Infinity)
    .toSorted((a, b) => a.value - b.value);
  const starts = [
    unknowns.map((one) => toSearch(one, one.start)),
    ...promising.slice(0, STARTS).map(({ x }) => x),
  ];
  return starts
    .map((start) => minimize(objective, start, box))
    .reduce((best, next) => (next.value < best.value - 1e-6 ? next : best));
}

function intervalOf(
  one: Unknown,
  j: number,
  best: Minimum,
  ends: (number[] | null)[],
  box: Box,
  warnings: Diagnostic[],
): Estimate {
  const estimate = fromSearch(one, best.x[j]);
  const limits = [one.low, one.high];
  const [lower, upper] = ends.map((end, side) =>
    end ? fromSearch(one, end[j]) : Number.isFinite(limits[side]) ? limits[side] : null,
  );
  const isOnBound = (limit: number, side: number): boolean =>
    ends[side] === null &&
    (best.x[j] === [box.low, box.high][side][j] ||
      Math.abs(estimate - limit) <= 1e-5 * Math.abs((ends[1 - side] && [upper, lower][side]) ?? 0));
  const side = limits.findIndex(isOnBound);
  if (side >= 0) {
    const message = `${one.name} sits on its bound, ${formatNumber(limits[side])}`;
    warnings.push(warning("on-bound", message, "widen its range, or fix it if the bound is real"));
  } else if (ends.includes(null)) {
    const message = `the data do not close the interval of ${one.name}: it runs to the end of its range`;
    warnings.push(warning("open-interval", message, "widen its range, fix it, or add data"));
  }
  return { estimate, lower, upper };
}

/** Estimates parameters by maximum likelihood. Priors play no part, beyond marking what to estimate. */
export async function fit(
  model: Model,
  data: TimeSeries,
  options: FitOptions = {},
): Promise<FitResult> {
  const written = parameterRecord(prepare(model, options));
  if (model.observations.length === 0) {
    throw inputError(
      "nothing-to-fit",
      "the model does not say how data arise",
      "add a line such as observe cases ~ poisson(I)",
    );
  }
  const unknowns = unknownsOf(model, written, options.estimate, Object.keys(options.set ?? {}));
  const set = {
    ...options.set,
    ...Object.fromEntries(unknowns.map(({ name, start }) => [name, start])),
  };
  const { system, parameters } = prepare(model, { scenario: options.scenario, set });
  const aligned = align(model, data);
  const likelihood = new Likelihood(
    system,
    aligned,
    unknowns.map(({ slot }) => slot),
  );
  const at = (x: number[]): Float64Array => {
    const values = parameters.slice();
    for (const [j, one] of unknowns.entries()) values[one.slot] = fromSearch(one, x[j]);
    return values;
  };
  const exact: Objective = (x, gradient) => {
    const value = -likelihood.at(at(x), gradient);
    for (let j = 0; gradient !== undefined && j < x.length; j++)
      gradient[j] *= -(unknowns[j].unit ?? Math.exp(x[j]));
    return value;
  };
  const plain = likelihood.predictWithGradient ? exact : differenced(exact);
  const box = boxOf(unknowns);
  let best = search(plain, unknowns, box);
  if (best.value === Infinity) {
    likelihood.predict(parameters);
    const message = "the model cannot give these data with any of the parameter values tried";
    throw computationError(
      "impossible-data",
      message,
      "look for a count above 0 where the model has nobody, or above a binomial's n",
    );
  }
  // A profile can stumble on a better optimum, and must then start again from there.
  let lowest: { x: number[]; value: number } = best;
  const objective: Objective = (x, gradient) => {
    const value = plain(x, gradient);
    if (value < lowest.value) lowest = { x, value };
    return value;
  };
  const profileAll = (): (number[] | null)[][] =>
    unknowns.map((_, j) => profileCoordinate(objective, best, box, j));
  let ends = profileAll();
  const isBeaten = (): boolean => lowest.value < best.value - 1e-3;
  for (let round = 0; round < STARTS && isBeaten(); round++) {
    best = minimize(objective, lowest.x, box);
    ends = profileAll();
  }
  const converged = best.converged && !isBeaten();
  const fitted = { system, parameters: at(best.x) };
  const warnings = [...aligned.warnings, ...missingDivision(fitted)];
  if (!converged)
    warnings.push(
      warning(
        "not-converged",
        "the search did not settle on an optimum",
        "narrow the ranges, or estimate fewer parameters",
      ),
    );
  const estimates = unknowns.map((one, j): [string, Estimate] => [
    one.name,
    intervalOf(one, j, best, ends[j], box, warnings),
  ]);
  const r0At = (x: number[]): number =>
    basicReproductionNumber({ system, parameters: at(x) }) ?? Number.NaN;
  let r0: Estimate | null = null;
  if (r0At(best.x) > 0) {
    const logarithm = differenced((x) => Math.log(r0At(x)));
    const isFixed = ends.flat().every((end) => end !== null && r0At(end) === r0At(best.x));
    const [lower, upper] = isFixed
      ? [best.x, best.x]
      : profileDerived(objective, logarithm, best, box);
    r0 = { estimate: r0At(best.x), lower: lower && r0At(lower), upper: upper && r0At(upper) };
  }
  warnings.push(
    ...inseparable(
      hessianOf(objective, best.x, box, [...unknowns.keys()]),
      unknowns.map(({ name }) => name),
    ),
    ...doubtsOfColumns(system, aligned, likelihood.predict(fitted.parameters), unknowns.length),
  );
  return {
    ...provenance(fitted, "mle", warnings),
    logLikelihood: -best.value,
    aic: 2 * (unknowns.length + best.value),
    converged,
    parameters: Object.fromEntries(estimates),
    fixed: Object.fromEntries(
      Object.entries(parameterRecord(fitted)).filter(
        ([name]) => !unknowns.some((one) => one.name === name),
      ),
    ),
    derived: { r0 },
    gradients: likelihood.predictWithGradient ? "exact" : "differences",
    unit: model.time.unit,
    start: aligned.start,
    fitted: fittedColumns(fitted, aligned),
  };
}
