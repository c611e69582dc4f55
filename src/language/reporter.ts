import type { DiagnosticCode } from "../diagnostics/catalogue/index.js";
import { type Diagnostic, KermackError, type Place } from "../diagnostics/diagnostic.js";
import { LIMITS } from "./limits.js";

/** Abandons the statement in hand. The others are still checked. */
export class Mistake extends Error {
  constructor(
    readonly code: DiagnosticCode,
    readonly place: Place,
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

export function tooLarge(place: Place, what: string, limit: number): Mistake {
  const message = `the model passes the limit of ${limit.toLocaleString("en-US")} ${what}`;
  return new Mistake("model-too-large", place, message, "make the model smaller");
}

export const LINE_BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/;

/** Gathers a text's mistakes and warnings, so that they are reported together. */
export class Reporter {
  private readonly found = new Map<string, Diagnostic>();
  private lines: string[] | undefined;
  failed = false;

  constructor(
    private readonly text: string,
    private readonly file: string | undefined,
  ) {}

  error(mistake: Mistake): void {
    this.failed = true;
    this.add("error", mistake);
    if (mistake.code === "model-too-large" || this.found.size >= LIMITS.reportedMistakes) {
      this.stopIfFailed();
    }
  }

  warn(code: DiagnosticCode, place: Place, message: string, fix: string): void {
    if (this.found.size >= LIMITS.reportedMistakes) return;
    this.add("warning", new Mistake(code, place, message, fix));
  }

  /** Runs `work`, and records the mistake that ends it early. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.error(error);
      return undefined;
    }
  }

  each<Item>(items: Iterable<Item>, work: (item: Item) => void): void {
    for (const item of items) this.attempt(() => work(item));
  }

  diagnostics(): Diagnostic[] {
    const order = (a: Diagnostic, b: Diagnostic): number =>
      (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
    return [...this.found.values()].toSorted(order);
  }

  stopIfFailed(): void {
    if (this.failed) throw new KermackError("input", this.diagnostics());
  }

  private add(severity: Diagnostic["severity"], { code, place, message, fix }: Mistake): void {
    const { line, column, length } = place;
    const key = `${line}:${column}:${code}`;
    if (this.found.has(key)) return;
    this.lines ??= this.text.split(LINE_BREAK);
    const excerpt = (this.lines[line - 1] ?? "").replace(/[^\P{Cc}\t]/gu, "\ufffd");
    const file = this.file === undefined ? {} : { file: this.file };
    this.found.set(key, { code, severity, message, fix, line, column, length, excerpt, ...file });
  }
}
