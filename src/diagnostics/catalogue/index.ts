import { cliDiagnostics } from "./cli.js";
import { fitDiagnostics } from "./fit.js";
import { languageDiagnostics } from "./language.js";
import { simulateDiagnostics } from "./simulate.js";

/** Every diagnostic, under the heading that the manual gives it. */
export const catalogue = {
  "The model language": languageDiagnostics,
  "Running a model": simulateDiagnostics,
  "Data and fitting": fitDiagnostics,
  "The command line": cliDiagnostics,
};

type Section = keyof typeof catalogue;

export type DiagnosticCode = { [Name in Section]: keyof (typeof catalogue)[Name] }[Section];
