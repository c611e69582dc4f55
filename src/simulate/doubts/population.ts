import type { System } from "../../model/system.js";

export const populationOf = (system: System, state: Float64Array): number =>
  system.states.reduce((total, { role }, i) => total + (role === "people" ? state[i] : 0), 0);

/** Smaller totals are taken to be fractions of a population, not people. */
export const FEWEST_PEOPLE = 10;
/** Pairs of states are searched only in models small enough to have been written out by hand. */
export const MOST_STATES_SEARCHED = 30;
