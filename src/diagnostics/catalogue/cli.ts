import type { Catalogue } from "./entry.js";

export const cliDiagnostics = {} satisfies Catalogue;
