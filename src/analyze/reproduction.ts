import { initialState, type Prepared } from "../model/prepare.js";
import { createContext } from "../model/system.js";
import { changesWithTime, withoutInterventions } from "./autonomous.js";
import { settleWithoutInfection } from "./disease-free.js";
import { Field } from "./field.js";
import { type InfectionStructure, infectionStructure } from "./infection.js";
import { type Homes, homesOf, nobodyImmune } from "./naive.js";
import { entriesOf, type Linearization, linearize, reproductionNumber } from "./next-generation.js";

export function transmissionChangesWithTime({ system }: Prepared): boolean {
  const varies = changesWithTime(system);
  return entriesOf(system).entries.some(({ flow }) => varies[flow]);
}

/** The population in which R0 is defined: nobody immune, at the size where births balance deaths. */
export function naivePopulation(
  prepared: Prepared,
  structure: InfectionStructure,
): { state: Float64Array; homes: Homes } {
  const { system } = prepared;
  const field = new Field(prepared);
  const homes = homesOf(field, structure);
  const start = nobodyImmune(initialState(prepared), homes, structure.infected);
  const hasBirths = system.flows.some(
    ({ from, to }) => from.length === 0 && to.some(({ state }) => homes[state].includes(state)),
  );
  const canSettle = hasBirths && !changesWithTime(system).includes(true);
  const settled = canSettle ? settleWithoutInfection(field, start, structure.infected) : null;
  return { state: settled ? nobodyImmune(settled, homes, structure.infected) : start, homes };
}

/** F and V at a state, with no intervention in force. */
export function linearizeUncontrolled(
  { system, parameters }: Prepared,
  state: Float64Array,
): Linearization {
  const plain = withoutInterventions(system);
  return linearize(plain, system.model.time.from, state, createContext(plain, parameters));
}

/** R0: nobody immune and no override in force. Null where the model has none. */
export function basicReproductionNumber(prepared: Prepared): number | null {
  const structure = infectionStructure(prepared.system);
  if (structure === null || transmissionChangesWithTime(prepared)) return null;
  const { state } = naivePopulation(prepared, structure);
  return reproductionNumber(linearizeUncontrolled(prepared, state));
}
