import type { Step, Workspace } from "../../compile/step.js";
import type { Evaluator } from "../../model/program.js";
import { EULER, type Tableau } from "../../numerics/tableau.js";

/** The square of a component's error as a share of what is allowed. */
export function errorSquared(work: Workspace, i: number, error: number): number {
  const size = 0.5 * (Math.abs(work.state[i]) + Math.abs(work.next[i]));
  const share = error / (work.atol + work.rtol * (size + work.floor[i]));
  return share * share;
}

/** The plain Runge-Kutta step: the oracle for the fused one, and the one that large models use. */
export function explicitStep(rates: Evaluator, size: number, tableau: Tableau): Step {
  const inner = tableau.stages.slice(1).map(() => new Float64Array(size));
  const blended = new Float64Array(size);
  return (time, h, work) => {
    const { state, next, slope, nextSlope, dense, context } = work;
    const slopes = [slope, ...inner, nextSlope];
    const blend = (weights: number[]): void => {
      blended.fill(0);
      for (let s = 0; s < weights.length; s++) {
        const [weight, k] = [weights[s], slopes[s]];
        if (weight !== 0) for (let i = 0; i < size; i++) blended[i] += weight * k[i];
      }
    };
    tableau.stages.forEach((weights, s) => {
      blend(weights);
      for (let i = 0; i < size; i++) next[i] = state[i] + h * blended[i];
      rates(time + tableau.nodes[s] * h, next, context, slopes[s + 1]);
    });
    blend(tableau.dense);
    for (let i = 0; i < size; i++) {
      const change = next[i] - state[i];
      const bow = h * slope[i] - change;
      dense[5 * i] = state[i];
      dense[5 * i + 1] = change;
      dense[5 * i + 2] = tableau === EULER ? 0 : bow;
      dense[5 * i + 3] = tableau === EULER ? 0 : change - h * nextSlope[i] - bow;
      dense[5 * i + 4] = h * blended[i];
    }
    blend(tableau.error);
    let squares = 0;
    for (let i = 0; i < size; i++) squares += errorSquared(work, i, h * blended[i]);
    return squares / size;
  };
}
