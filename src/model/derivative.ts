import {
  add,
  constant,
  divide,
  type Expression,
  isConstant,
  type Leaf,
  multiply,
  ONE,
  type Operation,
  operation,
  reference,
  subtract,
  ZERO,
} from "./expression.js";
import { neededDerived, type Program } from "./program.js";

/** Gives the derivative of a leaf, and so fixes the direction of differentiation. */
export type Seed = (leaf: Leaf) => Expression;

/** A slope that is infinite or undefined at 0 counts as 0 while its argument does not move. */
const unlessStill = (change: Expression, slope: Expression): Expression =>
  operation("if", change, multiply(slope, change), ZERO);

function powerRule(power: Operation, [dBase, dExponent]: Expression[]): Expression {
  const [base, exponent] = power.operands;
  const slope = multiply(exponent, operation("^", base, subtract(exponent, ONE)));
  const smooth = exponent.kind === "number" && exponent.value >= 1;
  const byBase = smooth ? multiply(slope, dBase) : unlessStill(dBase, slope);
  const logarithmic = operation("if", base, multiply(power, operation("log", base)), ZERO);
  return add(byBase, multiply(logarithmic, dExponent));
}

function chainRule(whole: Operation, changes: Expression[]): Expression {
  const [a, b] = whole.operands;
  const [da, db, dc] = changes;
  switch (whole.operator) {
    case "+":
    case "-":
    case "negate":
      return operation(whole.operator, ...changes);
    case "*":
      return add(multiply(da, b), multiply(a, db));
    case "/":
      return divide(subtract(da, multiply(whole, db)), b);
    case "^":
      return powerRule(whole, changes);
    case "if":
      return operation("if", a, db, dc);
    case "exp":
      return multiply(whole, da);
    case "log":
      return divide(da, a);
    case "sqrt":
      return unlessStill(da, divide(constant(0.5), whole));
    case "abs":
      return operation("if", operation("<", a, ZERO), operation("negate", da), da);
    case "min":
      return operation("if", operation("<=", a, b), da, db);
    case "max":
      return operation("if", operation(">=", a, b), da, db);
    case "sin":
      return multiply(operation("cos", a), da);
    case "cos":
      return operation("negate", multiply(operation("sin", a), da));
    case "tanh":
      return multiply(subtract(ONE, multiply(whole, whole)), da);
    default:
      return ZERO;
  }
}

/** The derivative of one expression. `seed` answers for every leaf but numbers. */
export function differentiate(expression: Expression, seed: Seed): Expression {
  if (expression.kind === "number") return ZERO;
  if (expression.kind !== "operation") return seed(expression);
  const changes = expression.operands.map((operand) => differentiate(operand, seed));
  return changes.every((change) => isConstant(change, 0)) ? ZERO : chainRule(expression, changes);
}

/**
 * The derivative of a program's outputs in one direction (forward mode). The result's derived
 * quantities extend the program's, so directions can be chained. `seed` is not asked about them.
 */
export function tangent(program: Program, seed: Seed): Program {
  const derived = [...program.derived];
  const changeAt = new Int32Array(derived.length).fill(-1);
  const leafChange: Seed = (leaf) => {
    if (leaf.kind === "derived") {
      return changeAt[leaf.index] < 0 ? ZERO : reference("derived", changeAt[leaf.index]);
    }
    if (leaf.kind !== "weighted") return seed(leaf);
    const weights = leaf.weights.filter((_, k) => changeAt[leaf.of[k]] >= 0);
    const of = leaf.of.map((index) => changeAt[index]).filter((index) => index >= 0);
    return of.length === 0 ? ZERO : { kind: "weighted", weights, of };
  };
  for (const index of neededDerived(program)) {
    const change = differentiate(derived[index], leafChange);
    if (!isConstant(change, 0)) changeAt[index] = derived.push(change) - 1;
  }
  return { derived, outputs: program.outputs.map((output) => differentiate(output, leafChange)) };
}
