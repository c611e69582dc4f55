import { didYouMean } from "../../diagnostics/suggest.js";
import { Mistake } from "../reporter.js";
import type { NameNode, Node } from "../syntax/tree.js";
import type { Bindings, Dimension } from "./draft.js";

/** Gives the value of an expression that must be a plain number. */
export type Folder = (node: Node, bindings: Bindings) => number;

/** What `S[a + 1]` gives in the last group. */
export const OUTSIDE = -1;

type Index = NonNullable<NameNode["indices"]>[number];

function noSuchGroup(dimension: Dimension, { text, place }: Index): Mistake {
  const fix = /^\p{Ll}$/u.test(text)
    ? `introduce it, as in name[${text} in ${dimension.name}]`
    : didYouMean(text, dimension.labels);
  return new Mistake("bad-index", place, `${text} is not one of the ${dimension.name} groups`, fix);
}

function positionIn(dimension: Dimension, index: Index, bindings: Bindings, fold: Folder): number {
  const { node, text, place } = index;
  const bound = node?.kind === "name" ? bindings.get(text) : undefined;
  if (bound?.dimension === dimension) return bound.position;
  if (bound !== undefined) {
    const byLabel = dimension.positions.get(bound.dimension.labels[bound.position]);
    const isSubset = bound.dimension.labels.every((label) => dimension.positions.has(label));
    if (byLabel !== undefined && isSubset && dimension.labels[0] !== "1") return byLabel;
    const message = `${text} ranges over ${bound.dimension.name}, and this place is for ${dimension.name}`;
    throw new Mistake(
      "bad-index",
      place,
      message,
      "give the groups in the order of the declaration",
    );
  }
  const labelled = dimension.positions.get(text);
  if (labelled !== undefined) return labelled;
  if (node === null || node.kind === "label" || node.kind === "number")
    throw noSuchGroup(dimension, index);
  if (node.kind === "name" && node.indices === null) throw noSuchGroup(dimension, index);
  if (node.kind === "operation" && (node.operator === "+" || node.operator === "-")) {
    const [left, right] = node.operands;
    const start = left.kind === "name" ? bindings.get(left.name) : undefined;
    if (start?.dimension === dimension) {
      const position = start.position + (node.operator === "+" ? 1 : -1) * fold(right, bindings);
      return dimension.labels[position] === undefined ? OUTSIDE : position;
    }
  }
  return dimension.values.indexOf(fold(node, bindings));
}

/** The cell that a name's indices pick, or OUTSIDE. */
export function cellOf(
  dimensions: Dimension[],
  node: NameNode,
  bindings: Bindings,
  fold: Folder,
): number {
  const indices = node.indices ?? [];
  if (indices.length !== dimensions.length) {
    const names = dimensions.map(({ name }) => name);
    const message = `${node.name} has ${names.length === 0 ? "no groups" : `groups by ${names.join(" and ")}`}`;
    const example = `${node.name}[${dimensions.map(({ labels }) => labels[0]).join(", ")}]`;
    const fix = names.length === 0 ? "remove the square brackets" : `say which, as in ${example}`;
    throw new Mistake("bad-index", node.place, message, fix);
  }
  let cell = 0;
  for (let k = 0; k < indices.length; k++) {
    const position = positionIn(dimensions[k], indices[k], bindings, fold);
    if (position === OUTSIDE) return OUTSIDE;
    cell = cell * dimensions[k].labels.length + position;
  }
  return cell;
}

export function outsideGroups({ name, place }: NameNode): Mistake {
  const fix = "guard it, as in if(a > 1, S[a - 1], 0)";
  return new Mistake("bad-index", place, `this falls outside the groups of ${name}`, fix);
}
