import { compile } from "../compile/compile.js";
import { KermackError } from "../diagnostics/diagnostic.js";
import { ZERO } from "../model/expression.js";
import { dependence } from "../model/program.js";
import { createContext, programOf, type System } from "../model/system.js";
import { Integrator } from "../simulate/ode/integrator.js";
import type { Aligned } from "./align.js";
import { FAMILIES } from "./families.js";
import { isSmoothIn, withSensitivities } from "./sensitivities.js";

/** For each row of data, two arguments for each of the system's observations. */
export type Predictor = (parameters: Float64Array) => Float64Array[];

export function predictor(
  system: System,
  { grid, rows }: Pick<Aligned, "grid" | "rows">,
): Predictor {
  const outputs = system.observations.flatMap(({ arguments: [a, b] }) => [a, b ?? ZERO]);
  const counts = system.counts.flatMap((_, index) => {
    const reads = dependence(
      system.derived,
      (leaf) => (leaf.kind === "new" || leaf.kind === "total") && leaf.index === index,
    );
    return outputs.some(reads) ? [index] : [];
  });
  const integrator = new Integrator(system, { counts });
  const report = compile(programOf(system, outputs));
  const state = new Float64Array(system.states.length);
  const everywhere = grid.map(() => new Float64Array(outputs.length));
  return (parameters) => {
    const solution = integrator.run(parameters, grid);
    const context = createContext(system, parameters);
    grid.forEach((time, row) => {
      for (let i = 0; i < state.length; i++) state[i] = solution.states[i][row];
      counts.forEach((count, j) => {
        context.new[count] = solution.counts[j][row];
        context.total[count] += context.new[count];
      });
      context.mode = solution.modes[row] ?? context.mode;
      report(time, state, context, everywhere[row]);
    });
    return rows.map((row) => everywhere[row]);
  };
}

/** The log-likelihood of aligned data, and its exact gradient where the model is smooth. */
export class Likelihood {
  readonly predict: Predictor;
  readonly predictWithGradient: Predictor | null;

  constructor(
    private readonly system: System,
    private readonly data: Aligned,
    slots: number[],
  ) {
    this.predict = predictor(system, data);
    this.predictWithGradient = isSmoothIn(system, slots)
      ? predictor(withSensitivities(system, slots), data)
      : null;
  }

  /** Minus infinity where the model cannot be solved or cannot give the data. */
  at(parameters: Float64Array, gradient?: number[]): number {
    let predicted: Float64Array[];
    try {
      predicted = ((gradient && this.predictWithGradient) ?? this.predict)(parameters);
    } catch (error) {
      if (error instanceof KermackError) return -Infinity;
      throw error;
    }
    const { observations } = this.system;
    let total = 0;
    gradient?.fill(0);
    observations.forEach(({ family }, k) => {
      this.data.values[k].forEach((value, row) => {
        if (value === null) return;
        const given = predicted[row];
        const [density, ...slopes] = FAMILIES[family].logDensity(
          value,
          given[2 * k],
          given[2 * k + 1],
        );
        total += density;
        for (let j = 0; gradient !== undefined && j < gradient.length; j++) {
          const at = 2 * (observations.length * (j + 1) + k);
          for (const side of [0, 1])
            if (given[at + side] !== 0) gradient[j] += slopes[side] * given[at + side];
        }
      });
    });
    return Number.isFinite(total) && (gradient ?? []).every(Number.isFinite) ? total : -Infinity;
  }
}
