import { type Evaluator, interpret, type Program } from "../model/program.js";
import { compileLoops } from "./loops.js";
import { fitsIn, instantiate, straightLine } from "./source.js";

/** Past about this many nodes, V8 is slow to optimise straight-line code or declines to. */
const LARGEST_STRAIGHT_LINE = 1500;

function compileStraight(program: Program): Evaluator | null {
  const body = straightLine(program, "time", (index) => `state[${index}]`, "v");
  const stores = program.outputs.map((_, index) => `out[${index}] = v${index};`);
  return instantiate(`return (time, state, context, out) => {\n${body}\n${stores.join("\n")}\n};`);
}

/** A fast evaluator for a program. */
export function compile(program: Program): Evaluator {
  const isSmall = fitsIn(program, LARGEST_STRAIGHT_LINE);
  return (isSmall ? compileStraight(program) : compileLoops(program)) ?? interpret(program);
}
