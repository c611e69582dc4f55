const truth = (condition: boolean): number => (condition ? 1 : 0);

/** What each operator means. Truth is a number: 0 is false and anything else is true. */
export const operators = {
  "+": (a: number, b: number): number => a + b,
  "-": (a: number, b: number): number => a - b,
  "*": (a: number, b: number): number => a * b,
  "/": (a: number, b: number): number => a / b,
  "^": (a: number, b: number): number => a ** b,
  negate: (a: number): number => -a,
  "<": (a: number, b: number): number => truth(a < b),
  "<=": (a: number, b: number): number => truth(a <= b),
  ">": (a: number, b: number): number => truth(a > b),
  ">=": (a: number, b: number): number => truth(a >= b),
  "==": (a: number, b: number): number => truth(a === b),
  "!=": (a: number, b: number): number => truth(a !== b),
  and: (a: number, b: number): number => truth(a !== 0 && b !== 0),
  or: (a: number, b: number): number => truth(a !== 0 || b !== 0),
  not: (a: number): number => truth(a === 0),
  if: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b),
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  abs: Math.abs,
  min: (a: number, b: number): number => Math.min(a, b),
  max: (a: number, b: number): number => Math.max(a, b),
  floor: Math.floor,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
};

export type Operator = keyof typeof operators;

export function applyOperator(operator: Operator, a: number, b = 0, c = 0): number {
  const meaning: (a: number, b: number, c: number) => number = operators[operator];
  return meaning(a, b, c);
}

const COMPARISONS: ReadonlySet<string> = new Set(["<", "<=", ">", ">=", "==", "!="]);

export function isComparison(operator: string): boolean {
  return COMPARISONS.has(operator);
}
