import Papa from "papaparse";
import { inputError } from "../diagnostics/diagnostic.js";
import { decodeText } from "./decode.js";

export interface Sheet {
  rows: { line: number; cells: string[] }[];
  separator: string;
}

/** `#N/A` is a cell, and its row must not vanish. */
const isComment = ([first]: string[]): boolean => /^#+(\s|$)/.test(first);

export function readCsv(input: Uint8Array | string, name: string): Sheet {
  const text = (typeof input === "string" ? input : decodeText(input, name))
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n");
  const firstLine = /^[^#\n].*$/m.exec(text)?.[0].replace(/"[^"]*"/g, "") ?? "";
  const separator = ["\t", ";"].find((mark) => firstLine.includes(mark)) ?? ",";
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: separator });
  if (errors.length > 0) {
    throw inputError(
      "bad-data",
      `${name}, row ${(errors[0].row ?? 0) + 1}: a quote is out of place`,
      "close or remove it",
    );
  }
  const all = data.map((cells, k) => ({ line: k + 1, cells: cells.map((cell) => cell.trim()) }));
  const rows = all.filter(({ cells }) => cells.some((cell) => cell !== "") && !isComment(cells));
  if (rows.length === 0)
    throw inputError("bad-data", `${name} is empty`, "give a CSV file with a header row");
  return { rows, separator };
}

const MISSING = /^(|na|n\/a|nan|null)$/i;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Where semicolons separate cells, 1.234 may well be a thousand and more. */
const MAYBE_GROUPED = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** A cell as a number, as null if it is missing, or else as its text. */
export function valueOf(cell: string, { separator }: Sheet): number | string | null {
  if (MISSING.test(cell)) return null;
  return NUMBER.test(cell) && !(separator === ";" && MAYBE_GROUPED.test(cell))
    ? Number(cell)
    : cell;
}
