/** The flags shared by the commands that run a model. Each sets the library's option of its name. */
import { type Command, Option } from "commander";
import { MOST_DRAWS } from "../engine/defaults.ts";
import { addBounds, addSetting, collect, wholeNumber } from "./flag-values.ts";

export function addRuleFlags(command: Command): Command {
  return command
    .optionsGroup("Rules:")
    .option("--rule <rule>", 'a rule of your own, such as "low <= close"; repeatable', collect)
    .option("--skip-rule <id>", "do not apply this finding of `lacuna inspect`, this kind, or all; repeatable", collect)
    .optionsGroup("Options:");
}

export function addRunFlags(command: Command): Command {
  return addRuleFlags(command)
    .optionsGroup("Model:")
    .option("--model <id>", "the model; `lacuna models` lists them (default: auto)")
    .addOption(new Option("--preset <name>", "its sizes (default: quick)").choices(["quick", "paper"]))
    .option("--set <key=value>", "change one of its settings; repeatable", addSetting)
    .option("--seed <n>", "the same seed gives the same result (default: 1)", wholeNumber(0, Number.MAX_SAFE_INTEGER))
    .option("--draws <n>", "draws per cell (default: 19)", wholeNumber(1, MOST_DRAWS))
    .option("--calibrate", "adjust the spread on held-out cells (default in auto, and for a paper's quick forecasts)")
    .option("--no-calibrate", "leave the spread as the model gives it")
    .option("--bounds <column=min:max>", "keep a column's values within bounds; repeatable", addBounds)
    .option("--workers <n>", "threads that share the drawing (default: one a core, up to 8)", wholeNumber(1, 256))
    .option("--quiet", "print no notes or progress")
    .optionsGroup("Options:");
}
