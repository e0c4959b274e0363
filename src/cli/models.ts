import { Command } from "commander";
import type { Model } from "../models/contract.ts";
import { findModel, models } from "../models/registry.ts";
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

function tasksOf({ tasks, classifies }: Model): string[] {
  return classifies ? [...tasks, "classify"] : tasks;
}

export function modelsCommand(): Command {
  return new Command("models")
    .description("list the models, or the settings of one")
    .argument("[id]", "a model whose settings to show")
    .option("--json", "print JSON")
    .addHelpText("after", examples("models", "models csdi"))
    .action((id: string | undefined, { json }: { json?: boolean }) => {
      const listed = (model: Model): object => {
        const { id, title, data, diffusion } = model;
        return { id, title, data, tasks: tasksOf(model), diffusion };
      };
      if (id !== undefined) {
        const model = findModel(id);
        const { settings, presets } = model;
        console.log(json ? JSON.stringify({ ...listed(model), settings, presets }, null, 2) : settingsTable(model));
      } else if (json) {
        console.log(JSON.stringify(models.map(listed), null, 2));
      } else {
        const rows = models.map((model) => [model.id, model.data.join(", "), tasksOf(model).join(", "), model.idea]);
        console.log(aligned([["MODEL", "DATA", "TASKS", "IDEA"], ...rows]));
      }
    });
}
