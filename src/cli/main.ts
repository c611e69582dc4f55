import { Command, CommanderError, Option } from "commander";
import { KermackError } from "../diagnostics/diagnostic.js";
import { parse } from "../language/parse.js";
import { VERSION } from "../version.js";
import { builtInNames, modelText, openModel } from "./files.js";
import { withModel, withPlot, withSolver } from "./options.js";
import { emit, type Terminal } from "./output.js";
import { toAligned } from "./tables.js";

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  kermack ${line}`).join("\n")}`;

/** Each command imports its work when it runs, which keeps the start quick. */
function buildProgram(terminal: Terminal): Command {
  const program = new Command("kermack")
    .description("Solve, compare and fit compartmental epidemic models.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.out(text),
      writeErr: (text) => terminal.error(text),
    })
    .addHelpText(
      "after",
      examples("run sir --plot sir.svg", "models seir > my-model.epi", "fit model.epi cases.csv"),
    );

  withModel(program.command("check").description("report every mistake, and show the equations"))
    .addHelpText("after", examples("check model.epi"))
    .action(async (name, flags) => {
      const result = (await import("../study/check.js")).check(await openModel(name), flags);
      const note =
        result.notFlows === null ? [] : [`# These are not flows of people: ${result.notFlows}`];
      await emit(
        { result, readable: () => [...result.equations, ...note].join("\n") },
        flags,
        terminal,
      );
    });

  withSolver(program.command("run").description("simulate a model"))
    .option("--explain", "work out the first steps of euler or rk4")
    .addHelpText(
      "after",
      examples("run sir --set gamma=0.2 --until 300", "run sir --method euler --step 1 --explain"),
    )
    .action(async (name, flags) => {
      const report = await (await import("./commands/run.js")).runReport(
        await openModel(name),
        flags,
      );
      await emit(report, { ...(flags.explain ? { format: "table" } : {}), ...flags }, terminal);
    });

  withSolver(program.command("compare").description("set a model's scenarios side by side"))
    .addHelpText("after", examples("compare examples/lockdown.epi --plot lockdown.png"))
    .action(async (name, flags) => {
      await emit(
        await (await import("./commands/compare.js")).compareReport(await openModel(name), flags),
        flags,
        terminal,
      );
    });

  withPlot(withModel(program.command("fit").description("estimate parameters from data")))
    .argument("<data>", "a CSV file, or - for standard input")
    .addOption(new Option("--method <method>", "how to estimate").choices(["mle"]))
    .option("--estimate <a,b>", "the parameters to estimate", (list: string) =>
      list.split(/,(?![^[]*\])/).map((name) => name.trim()),
    )
    .option("--time <column>", "the column that holds the time")
    .option(
      "--column <[name=]column>",
      "the column behind an observe line (repeatable)",
      (pick: string, earlier: string[] | undefined) => [...(earlier ?? []), pick],
    )
    .addHelpText(
      "after",
      examples("fit examples/boarding-school.epi examples/boarding-school.csv --plot fit.svg"),
    )
    .action(async (name, path, flags) => {
      await emit(
        await (await import("./commands/fit.js")).fitReport(await openModel(name), path, flags),
        flags,
        terminal,
      );
    });

  program
    .command("models")
    .description("list the built-in models, or print one")
    .argument("[name]")
    .addHelpText("after", examples("models", "models seir > my-model.epi"))
    .action((name?: string) => {
      const list = (): string[][] =>
        builtInNames().map((one) => [one, parse(modelText(one)).title ?? ""]);
      terminal.out(
        name === undefined ? `${toAligned([["model", "title"], ...list()])}\n` : modelText(name),
      );
    });
  return program;
}

/** Runs a command line, and gives its exit code. */
export async function main(argv: string[], terminal: Terminal): Promise<number> {
  try {
    await buildProgram(terminal).parseAsync(argv, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const isKnown = error instanceof KermackError;
    terminal.error(
      `${isKnown ? error.message : `error: Kermack failed unexpectedly: ${String(error)}`}\n`,
    );
    return isKnown && error.kind === "input" ? 2 : 1;
  }
}
