import { spawnSync } from "node:child_process";
import { Dopri } from "dopri";
import { parse } from "../src/language/parse.js";
import { prepare } from "../src/model/prepare.js";
import { Integrator } from "../src/simulate/ode/integrator.js";

const DAYS = Array.from({ length: 201 }, (_, day) => day);
const PROBES = Array.from({ length: 7 }, (_, k) => 0.3 + 0.1 * k);
const SOLVES = 4000;
const ROUNDS = 9;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function kermack(rtol) {
  const { system, parameters } = prepare(
    parse(`param beta = 0.3; state S = 1e6 - 10; state E = 0; state I = 10; state R = 0
      S -> E @ beta * S * I / 1e6; E -> I @ 0.2 * E; I -> R @ 1 / 7 * I`),
  );
  const integrator = new Integrator(system, { rtol, atol: rtol });
  const times = Float64Array.from(DAYS);
  return (beta) => integrator.run(parameters.fill(beta), times).states;
}

function dopri(tolerance) {
  let beta = 0;
  const rates = (_time, y, change) => {
    const infection = (beta * y[0] * y[2]) / 1e6;
    const onset = 0.2 * y[1];
    const recovery = (1 / 7) * y[2];
    change[0] = -infection;
    change[1] = infection - onset;
    change[2] = onset - recovery;
    change[3] = recovery;
  };
  return (value) => {
    beta = value;
    const solver = new Dopri(rates, 4, { atol: tolerance, rtol: tolerance });
    return solver.initialise(0, [1e6 - 10, 0, 10, 0]).run(200)(DAYS);
  };
}

const infectiousOf = (solve) => PROBES.flatMap((beta) => solve(beta).map((row) => row[2]));
const truth = infectiousOf(dopri(1e-13));
const errorOf = (values) => Math.max(...values.map((value, k) => Math.abs(value / truth[k] - 1)));

function outside(command, ...words) {
  const { status, stdout } = spawnSync(command, words, { encoding: "utf8" });
  if (status !== 0) return null;
  const [time, ...values] = stdout.trim().split("\n").map(Number);
  return { time, error: errorOf(values) };
}

const [ours, theirs] = [kermack(1e-6), dopri(1e-6)];
const batch = (solve) =>
  milliseconds(() =>
    Array.from({ length: SOLVES }, (_, k) => solve(0.3 + (0.6 * k) / SOLVES).length),
  );
const rounds = Array.from({ length: ROUNDS }, () => [batch(ours), batch(theirs)]);
const [ourTime, theirTime] = [0, 1].map(
  (k) => (1000 * median(rounds.map((round) => round[k]))) / SOLVES,
);
const binary = new URL("seir-odeint", import.meta.url).pathname;
const isBuilt =
  spawnSync("g++", ["-O3", "-march=native", "bench/seir.cpp", "-o", binary]).status === 0;
const results = {
  Kermack: { time: ourTime, error: errorOf(PROBES.flatMap((beta) => [...ours(beta)[2]])) },
  dopri: { time: theirTime, error: errorOf(infectiousOf(theirs)) },
  "Boost.odeint": isBuilt ? outside(binary) : null,
  "SciPy odeint":
    outside("python3", "bench/seir.py") ?? outside("/usr/bin/python3", "bench/seir.py"),
};
console.log(
  "SEIR batch: time a solve, that time over Kermack's, and the largest relative error in I",
);
for (const [name, result] of Object.entries(results)) {
  const figures =
    result &&
    `${result.time.toFixed(1)} µs  ${(result.time / ourTime).toFixed(2)}x  ${result.error.toExponential(1)}`;
  console.log(`  ${name.padEnd(14)}${figures ?? "not installed"}`);
}

const launch = (...words) => milliseconds(() => spawnSync(process.execPath, words));
const launches = Array.from(
  { length: 21 },
  () => launch("bin/kermack.js", "run", "sir") / launch("-e", "0"),
);
console.log(`kermack run sir takes ${median(launches).toFixed(2)} times as long as node -e 0`);
