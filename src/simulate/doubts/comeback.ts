import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { formatNumber } from "../../diagnostics/number-format.js";
import { divideOut } from "../../model/algebra.js";
import { reference } from "../../model/expression.js";
import { initialState, type Prepared } from "../../model/prepare.js";
import { dependence, evaluate } from "../../model/program.js";
import { createContext, programOf } from "../../model/system.js";
import type { DenseOutput } from "../ode/dense.js";
import { FEWEST_PEOPLE, MOST_STATES_SEARCHED, populationOf } from "./population.js";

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
    const usesState = dependence(derived, ({ kind }) => kind === "state");
    // Infection is a flow whose rate per head follows other states. They and its target count.
    const found = new Set(system.model.infected);
    for (const { from, to, rate } of system.model.infected === null ? flows : []) {
      const perHead =
        from.length > 0 &&
        to.length > 0 &&
        divideOut(rate, reference("state", from[0].state), derived);
      if (perHead && usesState(perHead)) found.add(to[0].state);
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
