#!/usr/bin/env node
import { Command } from "commander";
import { LacunaError, messageOf } from "../errors.ts";
import { VERSION } from "../version.ts";
import { auditCommand } from "./audit.ts";
import { classifyCommand } from "./classify.ts";
import { convertCommand } from "./convert.ts";
import { fillCommands } from "./fill.ts";
import { inspectCommand } from "./inspect.ts";
import { interpolateCommand } from "./interpolate.ts";
import { modelsCommand } from "./models.ts";
import { serveCommand } from "./serve.ts";

const program = new Command("lacuna")
  .description("Diffusion models on your own data: fill gaps, forecast, generate, and see whether to trust the result.")
  .version(VERSION)
  .addCommand(serveCommand(), { isDefault: true });
for (const command of [
  modelsCommand(),
  inspectCommand(),
  convertCommand(),
  ...fillCommands(),
  classifyCommand(),
  interpolateCommand(),
  auditCommand(),
])
  program.addCommand(command);

// Leaving through `exit` lets half-written files be removed.
process.once("SIGINT", () => process.exit(130)).once("SIGTERM", () => process.exit(143));
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe once it has enough.
  if (error.code !== "EPIPE") console.error(`lacuna: Cannot write to standard output: ${error.message}.`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

try {
  await program.parseAsync();
} catch (error) {
  console.error(`lacuna: ${error instanceof LacunaError ? "" : "Unexpected failure: "}${messageOf(error)}`);
  if (process.env.LACUNA_DEBUG) console.error(error);
  process.exitCode = 1;
}
