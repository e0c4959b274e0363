import { Command } from "commander";
import { describeModel, listModels } from "../library/models.ts";
import type { Model } from "../models/contract.ts";
import { findModel } from "../models/registry.ts";
import type { Setting } from "../models/settings.ts";
import { examples } from "./examples.ts";
import { aligned } from "./text-table.ts";

function allowedValues(setting: Setting): string {
  if (setting.kind === "switch") return "true|false";
  return setting.kind === "choice"
    ? setting.options.map(({ value }) => value).join("|")
    : `${setting.min} to ${setting.max}`;
}

function settingsTable({ title, idea, settings, presets }: Model): string {
  const rows = Object.entries(settings).map(([key, setting]) => [
    key,
    String(presets.quick[key]),
    String(presets.paper[key]),
    allowedValues(setting),
    setting.hint,
  ]);
  return `${title}: ${idea}\n\n${rows.length > 0 ? aligned([["SETTING", "QUICK", "PAPER", "VALUES", "MEANING"], ...rows]) : "It has no settings."}`;
}

export function modelsCommand(): Command {
  return new Command("models")
    .description("list the models, or the settings of one")
    .argument("[id]", "a model whose settings to show")
    .option("--json", "print JSON")
    .addHelpText("after", examples("models", "models csdi"))
    .action((id: string | undefined, { json }: { json?: boolean }) => {
      if (json) console.log(JSON.stringify(id === undefined ? listModels() : describeModel(id), null, 2));
      else if (id !== undefined) console.log(settingsTable(findModel(id)));
      else {
        const rows = listModels().map(({ id, data, tasks }) => [
          id,
          data.join(", "),
          tasks.join(", "),
          findModel(id).idea,
        ]);
        console.log(aligned([["MODEL", "DATA", "TASKS", "IDEA"], ...rows]));
      }
    });
}
