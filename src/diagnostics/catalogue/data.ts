import type { Catalogue } from "./entry.js";

export const dataDiagnostics = {} satisfies Catalogue;
