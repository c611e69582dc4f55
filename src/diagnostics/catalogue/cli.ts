import type { Catalogue } from "./entry.js";

export const cliDiagnostics = {
  "unusable-file": {
    severity: "error",
    summary: "A file cannot be read or written.",
    example: { command: ["run", "absent.epi"] },
  },
} satisfies Catalogue;
