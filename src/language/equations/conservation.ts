import { keyOf, mapLeaves, ONE } from "../../model/expression.js";
import { namesOf, printExpression } from "../../model/print.js";
import type { Draft } from "../build/draft.js";
import type { Equation, Transfer } from "./match.js";

const statesIn = ({ stateFactors }: Transfer): number[] =>
  stateFactors
    .flatMap(({ base, operator }) =>
      operator === "*" && base.kind === "state" ? [base.index] : [],
    )
    .toSorted((a, b) => a - b);

const ownerOf = ({ from, to }: Transfer): number => from[0] ?? to[0];

/** Whether two terms differ only in their states, as `gamma * I` and `gamma * S` do. */
function differInStateOnly(terms: Transfer[]): boolean {
  const [a, b] = terms.map(({ rate }) =>
    keyOf(mapLeaves(rate, (leaf) => (leaf.kind === "state" ? ONE : leaf))),
  );
  return a === b && terms.every((term) => statesIn(term).length > 0);
}

/** Unpaired terms that look as if they were meant to be the two ends of one flow. */
function suspects(transfers: Transfer[]): Transfer[] {
  const loose = transfers.filter(({ from, to }) => from.length === 0 || to.length === 0);
  const hasPaired = loose.length < transfers.length;
  const isLossAndGain = loose.length === 2 && loose[0].from.length + loose[1].from.length === 1;
  if (hasPaired && isLossAndGain && differInStateOnly(loose)) return loose;
  const seen = new Map<string, Transfer>();
  for (const transfer of loose) {
    const states = statesIn(transfer);
    const other = seen.get(states.join());
    const isTelling = states.length > 0 && (loose.length === 2 || (states.length > 1 && hasPaired));
    if (other !== undefined && isTelling && ownerOf(other) !== ownerOf(transfer))
      return [other, transfer];
    seen.set(states.join(), transfer);
  }
  const isLossIn = (state: number): boolean => transfers.some(({ from }) => from.includes(state));
  const [only] = loose;
  const isOneSided = loose.length === 1 && hasPaired && statesIn(only).length > 0;
  if (!isOneSided) return [];
  return statesIn(only).length > 1 || (only.from.length === 0 && !statesIn(only).some(isLossIn))
    ? [only]
    : [];
}

export function warnIfNotConserved(
  draft: Draft,
  equations: Equation[],
  transfers: Transfer[],
): void {
  const { model } = draft;
  const found = suspects(transfers);
  const last = equations.find(
    ({ state }) => found.length > 0 && state === ownerOf(found[found.length - 1]),
  );
  if (last === undefined) return;
  const parts = found.map((transfer) => {
    const verb = transfer.from.length > 0 ? "loses" : "gains";
    return `${model.states[ownerOf(transfer)].name} ${verb} ${printExpression(transfer.rate, namesOf(model))}`;
  });
  draft.reporter.warn(
    "not-conserved",
    draft.placeOf(last.value),
    `people appear or vanish: ${parts.join(", but ")}${found.length === 1 ? ", with no matching term elsewhere" : ""}`,
    "what leaves one state should enter another as the same term with the opposite sign",
  );
}
