// Times one JavaScript solver in a process of its own, as the C++ and Python ones are timed.
import { dopri, kermack } from "./solvers.js";

const SOLVES = 6000;
const solve = { dopri, kermack }[process.argv[2]](Number(process.argv[3]));

function microsecondsASolve() {
  const start = performance.now();
  for (let k = 0; k < SOLVES; k++) solve(0.3 + (0.6 * k) / SOLVES);
  return (1000 * (performance.now() - start)) / SOLVES;
}

// The first batch lets the optimiser finish.
microsecondsASolve();
process.stdout.write(String(microsecondsASolve()));
