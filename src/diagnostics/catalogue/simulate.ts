import type { Catalogue } from "./entry.js";

export const simulateDiagnostics = {
  "bad-option": { severity: "error", summary: "An option has a value that cannot be used." },
  "unknown-scenario": { severity: "error", summary: "The model has no such scenario." },
  "unknown-parameter": { severity: "error", summary: "The model has no such parameter or state." },
} satisfies Catalogue;
