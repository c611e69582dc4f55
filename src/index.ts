export { type Diagnostic, formatDiagnostic, KermackError } from "./diagnostics/diagnostic.js";
export { type ParseOptions, parse } from "./language/parse.js";
export type { Model, ModelFiles } from "./model/model.js";
export type { ModelOptions } from "./model/prepare.js";
export type { RunEvent, RunResult } from "./simulate/result.js";
export { type SolveOptions, type SolveResult, solve } from "./simulate/solve.js";
export { type CheckResult, check } from "./study/check.js";
export { type RunOptions, run } from "./study/run.js";
export { VERSION } from "./version.js";
