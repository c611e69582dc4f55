import type { Model } from "../model/model.js";
import { type SolveOptions, type SolveResult, solve } from "../simulate/solve.js";

export type RunOptions = SolveOptions;

/** Simulates a model. */
export async function run(model: Model, options: RunOptions = {}): Promise<SolveResult> {
  return solve(model, options);
}
