import { add, constant, type Expression, multiply, subtract, ZERO } from "../model/expression.js";
import type { Model } from "../model/model.js";
import { type ModelOptions, parameterRecord, prepare } from "../model/prepare.js";
import { namesOf, printExpression, stateLabel } from "../model/print.js";
import { netChanges } from "../model/system.js";
import { missingDivision } from "../simulate/doubts/missing-division.js";
import { type Provenance, provenance } from "../simulate/result.js";

export interface CheckResult extends Provenance {
  parameters: Record<string, number>;
  /** One for each state, in the model language. */
  equations: string[];
  /** Why the equations cannot be read as flows of people, or null if they can. */
  notFlows: string | null;
}

const MOST_EQUATIONS = 300;
const MOST_TERMS = 50;

function equationsIn(model: Model): string[] {
  const terms = model.states.slice(0, MOST_EQUATIONS).map((): [number, Expression][] => []);
  for (const flow of model.flows)
    for (const [state, change] of netChanges(flow)) terms[state]?.push([change, flow.rate]);
  const equations = terms.map((all, state) => {
    const total = all
      .slice(0, MOST_TERMS)
      .reduce(
        (sum, [change, rate]) =>
          (change < 0 ? subtract : add)(sum, multiply(constant(Math.abs(change)), rate)),
        ZERO,
      );
    return `d${stateLabel(model.states[state])}/dt = ${printExpression(total, namesOf(model))}${all.length > MOST_TERMS ? " + …" : ""}`;
  });
  const more = model.states.length - MOST_EQUATIONS;
  return more > 0 ? [...equations, `# and ${more} more`] : equations;
}

/** Checks a parsed model in each of its scenarios, and gives its equations. */
export function check(model: Model, options: ModelOptions = {}): CheckResult {
  const prepared = prepare(model, options);
  for (const { name } of model.scenarios) prepare(model, { scenario: name });
  return {
    ...provenance(prepared, "check", missingDivision(prepared)),
    parameters: parameterRecord(prepared),
    equations: equationsIn(model),
    notFlows: model.notFlows,
  };
}
