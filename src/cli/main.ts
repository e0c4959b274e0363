#!/usr/bin/env node
import { LacunaError, messageOf } from "../errors.ts";
import { lacunaCommand } from "./program.ts";

// While files are being written, `writeOutputs` takes these signals first, to remove its drafts.
process.once("SIGINT", () => process.exit(130)).once("SIGTERM", () => process.exit(143));
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe once it has enough.
  if (error.code !== "EPIPE") console.error(`lacuna: Cannot write to standard output: ${error.message}.`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

try {
  await lacunaCommand().parseAsync();
} catch (error) {
  console.error(`lacuna: ${error instanceof LacunaError ? "" : "Unexpected failure: "}${messageOf(error)}`);
  if (process.env.LACUNA_DEBUG) console.error(error);
  process.exitCode = 1;
}
