import type { Catalogue } from "./entry.js";

export const fitDiagnostics = {} satisfies Catalogue;
