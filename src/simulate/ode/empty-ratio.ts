import { type Expression, operation, reference, ZERO } from "../../model/expression.js";
import { dependence } from "../../model/program.js";
import type { System } from "../../model/system.js";

/**
 * A share such as `doses * S / (S + R)` is 0 / 0 once its states have run out. Nothing leaves an
 * empty state, so there, and only there, an undefined rate counts as 0.
 */
export function withEmptyRatiosZero(system: System): System {
  const usesState = dependence(system.derived, ({ kind }) => kind === "state");
  const known: boolean[] = [];
  const through = (index: number): boolean => (known[index] ??= hasRatio(system.derived[index]));
  const hasRatio = (node: Expression): boolean => {
    if (node.kind === "derived") return through(node.index);
    if (node.kind !== "operation") return false;
    return (node.operator === "/" && usesState(node.operands[1])) || node.operands.some(hasRatio);
  };
  const derived = [...system.derived];
  const flows = system.flows.map((flow) => {
    if (flow.from.length === 0 || !hasRatio(flow.rate)) return flow;
    const rate = reference("derived", derived.push(flow.rate) - 1);
    const stands = operation(
      "or",
      operation("==", rate, rate),
      reference("state", flow.from[0].state),
    );
    return { ...flow, rate: operation("if", stands, rate, ZERO) };
  });
  return { ...system, derived, flows };
}
