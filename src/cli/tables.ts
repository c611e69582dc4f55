import { formatNumber } from "../diagnostics/number-format.js";

export type Cell = number | string | null;

/** Rows of cells, the first being the header. */
export type Table = Cell[][];

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return cell !== null && Number.isFinite(cell) ? String(cell) : "";
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const toCsv = (table: Table): string =>
  table.map((row) => row.map(csvCell).join(",")).join("\n");

export function toAligned(table: Table): string {
  const texts = table.map((row) =>
    row.map((cell) => (typeof cell === "number" ? formatNumber(cell) : (cell ?? "none"))),
  );
  const widths = texts[0].map((_, k) => Math.max(...texts.map((row) => row[k].length)));
  const pad = (text: string, k: number): string =>
    typeof table[1]?.[k] === "string" ? text.padEnd(widths[k]) : text.padStart(widths[k]);
  return texts.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
