import { Command } from "commander";
import { VERSION } from "../version.ts";
import { auditCommand } from "./audit.ts";
import { classifyCommand } from "./classify.ts";
import { convertCommand } from "./convert.ts";
import { examples } from "./examples.ts";
import { fillCommands } from "./fill.ts";
import { inspectCommand } from "./inspect.ts";
import { interpolateCommand } from "./interpolate.ts";
import { modelsCommand } from "./models.ts";
import { serveCommand } from "./serve.ts";
import { sweepCommand } from "./sweep.ts";

export function lacunaCommand(): Command {
  const program = new Command("lacuna")
    .description(
      "Diffusion models on your own data: fill gaps, forecast, generate, and see whether to trust the result.",
    )
    .version(VERSION)
    .addHelpText(
      "after",
      examples(
        "",
        "impute sensors.csv -o filled.csv",
        "forecast sales.csv --horizon 28",
        "audit sensors.csv --html report.html",
        "impute --help",
      ),
    )
    .addCommand(serveCommand(), { isDefault: true });
  for (const command of [
    modelsCommand(),
    inspectCommand(),
    convertCommand(),
    ...fillCommands(),
    classifyCommand(),
    interpolateCommand(),
    auditCommand(),
    sweepCommand(),
  ])
    program.addCommand(command);
  return program;
}
