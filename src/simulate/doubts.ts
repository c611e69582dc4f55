import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { formatNumber } from "../diagnostics/number-format.js";
import { divideOut } from "../model/algebra.js";
import { reference } from "../model/expression.js";
import { initialState, type Prepared } from "../model/prepare.js";
import { createContext, programOf, type System } from "../model/system.js";
import { dependence, evaluate } from "../model/program.js";
import type { DenseOutput } from "./ode/dense.js";
import type { RunResult } from "./result.js";

const populationOf = (system: System, state: Float64Array): number =>
  system.states.reduce((total, { role }, i) => total + (role === "people" ? state[i] : 0), 0);

/** Smaller totals are taken to be fractions of a population, not people. */
const FEWEST_PEOPLE = 10;
/** Pairs of states are searched only in models small enough to have been written out by hand. */
const MOST_STATES_SEARCHED = 30;
const IMPLAUSIBLE_R0 = 40;
const LEAST_PLAUSIBLE_R0 = 0.5;

/** Warns of β S I where R0 is absurd as written, and ordinary once divided by the population. */
export function missingDivision(prepared: Prepared): Diagnostic[] {
  const { system, parameters } = prepared;
  const { derived, states, flows } = system;
  const state = initialState(prepared);
  const population = populationOf(system, state);
  if (states.length > MOST_STATES_SEARCHED || population < FEWEST_PEOPLE) return [];
  const usesState = dependence(derived, ({ kind }) => kind === "state");
  const context = createContext(system, parameters);
  const ratesAt = (at: Float64Array): Float64Array =>
    evaluate(
      programOf(
        system,
        flows.map(({ rate }) => rate),
      ),
      system.model.time.from,
      at,
      context,
    );
  for (const [index, { name, from, rate }] of flows.entries()) {
    const perHead = from.length > 0 && divideOut(rate, reference("state", from[0].state), derived);
    if (!perHead || !usesState(perHead)) continue;
    for (const [source, { stage, name: infectious }] of states.entries()) {
      if (source === from[0].state || (stage ?? 1) > 1) continue;
      const withCases = (cases: number): Float64Array =>
        ratesAt(state.map((_, i) => (i === source ? cases : i === from[0].state ? population : 0)));
      const [none, one] = [withCases(0), withCases(1)];
      const exits = flows.reduce(
        (sum, flow, k) => sum + (k !== index && flow.from[0]?.state === source ? one[k] : 0),
        0,
      );
      const r0 = (one[index] / exits) * states.filter((other) => other.name === infectious).length;
      if (
        none[index] !== 0 ||
        !Number.isFinite(r0) ||
        r0 < IMPLAUSIBLE_R0 ||
        r0 / population < LEAST_PLAUSIBLE_R0
      )
        continue;
      const message = `as ${name} is written, R0 is ${formatNumber(r0, 4)}: "/ N" may be missing from its rate`;
      return [
        warning(
          "missing-division",
          message,
          `divided by the population it would be ${formatNumber(r0 / population, 3)}`,
        ),
      ];
    }
  }
  return [];
}

/** Watches for an epidemic that falls below one person and comes back. */
export class ComebackWatch {
  warnings: Diagnostic[] = [];
  private readonly infected: number[];
  private hasStarted: boolean;
  private lowest = { value: 1, time: 0 };

  constructor(prepared: Prepared) {
    const { system } = prepared;
    const { states, flows, derived } = system;
    const state = initialState(prepared);
    // Infection is a flow whose rate per head follows other states. They and its target count.
    const found = new Set(system.model.infected);
    for (const { from, to, rate } of system.model.infected === null ? flows : []) {
      const perHead =
        from.length > 0 &&
        to.length > 0 &&
        divideOut(rate, reference("state", from[0].state), derived);
      if (perHead && this.feedsBack(system, perHead)) found.add(to[0].state);
    }
    const families = new Set([...found].map((index) => states[index].family));
    const isPeople = populationOf(system, state) >= FEWEST_PEOPLE;
    this.infected = isPeople
      ? states.flatMap(({ family }, i) => (families.has(family) ? [i] : []))
      : [];
    if (system.model.infected === null) this.addInfectious(prepared, state);
    this.hasStarted = this.infected.reduce((total, i) => total + state[i], 0) >= 1;
  }

  watch(step: DenseOutput): void {
    if (this.warnings.length > 0) return;
    const value = this.infected.reduce((total, i) => total + step.component(i, step.to), 0);
    if (this.hasStarted && value > 0 && value < this.lowest.value)
      this.lowest = { value, time: step.to };
    if (value < 1) return;
    this.hasStarted = true;
    if (this.lowest.value > 0.5) return;
    const message = `the infected fall below one person, to about ${formatNumber(this.lowest.value, 2)} near time ${formatNumber(this.lowest.time, 4)}, and then come back`;
    this.warnings = [
      warning(
        "below-one-person",
        message,
        "a real outbreak would have died out: add imported cases if it is to return",
      ),
    ];
  }

  private usesState: ReturnType<typeof dependence> | undefined;

  private feedsBack(
    system: System,
    perHead: Parameters<ReturnType<typeof dependence>>[0],
  ): boolean {
    this.usesState ??= dependence(system.derived, ({ kind }) => kind === "state");
    return this.usesState(perHead);
  }

  /** Adds each family of states whose presence alone makes someone enter the infected states. */
  private addInfectious({ system, parameters }: Prepared, state: Float64Array): void {
    const { states, flows } = system;
    const known = new Set(this.infected);
    const entering = flows.filter(
      ({ from, to }) => known.has(to[0]?.state) && from.length > 0 && !known.has(from[0].state),
    );
    const sources = new Set(entering.map(({ from }) => from[0].state));
    const program = programOf(
      system,
      entering.map(({ rate }) => rate),
    );
    const inflowWith = (family: string | null): number => {
      const at = state.map((value, i) =>
        sources.has(i) ? value : Number(states[i].family === family),
      );
      return evaluate(
        program,
        system.model.time.from,
        at,
        createContext(system, parameters),
      ).reduce((a, b) => a + b, 0);
    };
    const families = new Set(
      states.filter((_, i) => !known.has(i) && !sources.has(i)).map(({ family }) => family),
    );
    const without = families.size > MOST_STATES_SEARCHED ? Infinity : inflowWith(null);
    for (const family of without === Infinity ? [] : families) {
      if (inflowWith(family) > without)
        states.forEach((one, i) => one.family === family && this.infected.push(i));
    }
  }
}

/** Warns of `let`s that are undefined somewhere, and of inputs that do not cover the run. */
export function gapsIn(
  system: System,
  { time, series }: Pick<RunResult, "time" | "series">,
): Diagnostic[] {
  const undefinedSeries = Object.entries(series).flatMap(([name, values]) => {
    const row = values.findIndex((value) => !Number.isFinite(value));
    if (row < 0) return [];
    return warning(
      "undefined-value",
      `${name} is ${values[row]} at time ${formatNumber(time[row])}`,
      "guard it with if(…)",
    );
  });
  const shortInputs = system.inputs.flatMap(({ name, times }) => {
    const [first, last] = [times[0], times[times.length - 1]];
    if (first <= time[0] && last >= time[time.length - 1]) return [];
    const message = `${name} is known only from time ${formatNumber(first)} to ${formatNumber(last)}; outside that it holds its nearest value`;
    return warning("input-too-short", message, "extend the series, or shorten the run");
  });
  return [...undefinedSeries.slice(0, 5), ...shortInputs.slice(0, 5)];
}
