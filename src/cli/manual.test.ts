/** Holds the help and the manual to the command as it is. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Command } from "commander";
import { describe, expect, it } from "vitest";
import { checkedSettings } from "../engine/experiment.ts";
import { optionNames } from "../library/options.ts";
import { findModel, models } from "../models/registry.ts";
import { lacunaCommand } from "./program.ts";
import { addReadFlags } from "./read-flags.ts";

const read = (path) => readFileSync(path, "utf8");
const pages = [
  "README.md",
  ...readdirSync("docs", { recursive: true }).flatMap((path) => (path.endsWith(".md") ? [join("docs", path)] : [])),
];

function helpOf(command) {
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

/** Parses a line as the command would, and checks its model and settings, but runs nothing. */
function parse(line) {
  const program = lacunaCommand();
  for (const command of program.commands) {
    command.exitOverride().action(() => {
      const { model, models: several, set } = command.opts();
      expect(command.name() !== "serve" || command.args.length === 0, line).toBe(true);
      several?.forEach(findModel);
      if (model) checkedSettings(findModel(model), set ?? {});
    });
  }
  program.parse(line.split(" ").filter(Boolean), { from: "user" });
}

function commandsIn(text) {
  return [...text.matchAll(/^\s*(?:npx |parallel )?lacuna\b(.*?)(?:\s+(?:#|>|\||:::).*)?$/gm)]
    .map(([, line]) => line.replace(/"[^ ]*\$\(.*\)"/, "FILE"))
    .filter((line) => !line.includes("--help"));
}

const program = lacunaCommand();
it.each([program, ...program.commands].map((command) => [command.name(), command]))(
  "gives working examples in the help of %s",
  (_, command) => {
    const lines = commandsIn(helpOf(command));
    expect(lines.length).toBeGreaterThan(0);
    lines.forEach(parse);
  },
);

it.each(
  program.commands.filter((each) => !["serve", "models"].includes(each.name())).map((each) => [each.name(), each]),
)("has a library option for each flag of %s, and a flag for each option", (name, command) => {
  const plurals = { set: "settings", rule: "rules", skipRule: "skipRules" };
  const namesOf = ({ options }) => options.map((option) => plurals[option.attributeName()] ?? option.attributeName());
  const outputs = ["output", "drawsOut", "save", "saveProject", "html", "json", "quiet"];
  const unshared = [...namesOf(addReadFlags(new Command())), ...outputs, "read", "signal", "onProgress"];
  const shared = (names) => new Set(names.filter((each) => !unshared.includes(each)));
  expect(shared(namesOf(command))).toEqual(shared(optionNames(name)));
});

describe("the manual", () => {
  it("shows only commands that parse", () => {
    const blocks = pages.flatMap((page) => [...read(page).matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block));
    const lines = blocks.flatMap(commandsIn);
    expect(lines.length).toBeGreaterThan(10);
    lines.forEach(parse);
  });

  it("names every flag", () => {
    const manual = pages.map(read).join("\n");
    const flags = program.commands.flatMap(({ options }) => options.map(({ long, short }) => short ?? long));
    expect([...new Set(flags)].filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(manual))).toEqual([]);
  });

  it("names only scripts and source files that exist", () => {
    const { scripts } = JSON.parse(read("package.json"));
    const named = (pattern) => pages.flatMap((page) => [...read(page).matchAll(pattern)].map(([, name]) => name));
    expect(named(/npm run ([\w:]+)/g).filter((name) => !(name in scripts))).toEqual([]);
    const paths = named(/`((?:src|bench|e2e|scripts|workers)\/[\w./-]+)`/g);
    expect(paths.filter((path) => !path.includes("ID") && !existsSync(path))).toEqual([]);
  });

  it("has no broken link", () => {
    const anchorsOf = (page) =>
      [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = pages.flatMap((page) =>
      [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : [`${page} ${link}`];
      }),
    );
    expect(broken).toEqual([]);
  });

  it("has a page for every model but the baselines, linked from the list", () => {
    const list = read("docs/models.md");
    expect(models.filter(({ id, baseline }) => !baseline && !list.includes(`(models/${id}.md)`))).toEqual([]);
  });
});
