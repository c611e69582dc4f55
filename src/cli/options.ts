import { type Command, InvalidArgumentError, Option } from "commander";

function toNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number, such as 0.3.");
}

function addSetting(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const equals = text.lastIndexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write name=value, such as beta=0.3.");
  return { ...earlier, [text.slice(0, equals).trim()]: toNumber(text.slice(equals + 1)) };
}

function toPlotPath(path: string): string {
  if (/\.(svg|png)$/i.test(path)) return path;
  throw new InvalidArgumentError("End the name in .svg or .png.");
}

export function withModel(command: Command): Command {
  return command
    .argument("<model>", "an .epi file, or the name of a built-in model")
    .option("--set <name=value>", "set a parameter or an initial value (repeatable)", addSetting)
    .option("--scenario <name>", "apply a scenario")
    .addOption(
      new Option(
        "--format <format>",
        "by default a table in a terminal, and CSV when piped",
      ).choices(["table", "csv", "json"]),
    )
    .option("--out <file>", "write the result to a file")
    .option("--seed <number>", "accepted for scripts; no method here uses chance", toNumber);
}

export const withPlot = (command: Command): Command =>
  command.option("--plot <file>", "draw a figure, as .svg or .png", toPlotPath);

export function withSolver(command: Command): Command {
  return withPlot(withModel(command))
    .addOption(
      new Option("--method <method>", "how to solve it").choices(["ode", "stiff", "euler", "rk4"]),
    )
    .option("--until <time>", "the last time", toNumber)
    .option("--every <time>", "the time between rows (default 1)", toNumber)
    .option("--step <time>", "the step of euler and rk4", toNumber)
    .option("--rtol <number>", "the relative error allowed in a step (default 1e-9)", toNumber)
    .option("--atol <number>", "an error that is always allowed (default 0)", toNumber);
}
