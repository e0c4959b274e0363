/** What a run tells the user of the stages that its answer went through. */
import { NO_CHOICES } from "../../prepare/choices.ts";
import { ruleFinding, suspectFindings, suspectNotes } from "../../prepare/findings.ts";
import { shortfallNote } from "../../prepare/point.ts";
import { isFound } from "../../prepare/rules/applied.ts";
import { kindOf } from "../../prepare/rules/kinds.ts";
import type { Rule } from "../../prepare/rules/rule.ts";
import { Survey } from "../../prepare/survey.ts";
import { withoutSuspects } from "../../prepare/suspects/index.ts";
import { completed } from "../../table/draws.ts";
import { filledOnly } from "../../table/kept-empty.ts";
import { counted } from "../../table/wording.ts";
import type { Experiment } from "../experiment.ts";
import type { RuledAnswer } from "./draw.ts";

const MOST_NAMED = 3;

/** A sentence for each bounded column whose draws were moved, or one for them all where there are many. */
function boundNotes({ data: { features }, breaches }: RuledAnswer, { bounds }: Experiment): string[] {
  const struck = [...breaches.keys()].filter(
    (feature) => breaches[feature] > 0 && bounds.some(({ column }) => column === features[feature].name),
  );
  if (struck.length <= MOST_NAMED)
    return struck.map(
      (at) => `${breaches[at]} draws of "${features[at].name}" were beyond its bounds, and were moved there.`,
    );
  const count = struck.reduce((sum, feature) => sum + breaches[feature], 0);
  return [`${count} draws of ${struck.length} columns were beyond their bounds, and were moved there.`];
}

function sentences(rules: Rule[]): string {
  const more = rules.length > MOST_NAMED ? `; and ${rules.length - MOST_NAMED} more` : "";
  return (
    rules
      .slice(0, MOST_NAMED)
      .map((rule) => kindOf(rule).sentence(rule))
      .join("; ") + more
  );
}

/** The rules that the filled table breaks more often than the file itself does, as rules that contradict each other make it. */
export function brokenRules({ data, draws, rules, suspects }: RuledAnswer): Rule[] {
  const sound = withoutSuspects(data, suspects);
  const [before, after] = [sound.values, completed(sound, filledOnly(draws))].map(
    (values) => new Survey({ ...data, values }),
  );
  const exceptions = (rule: Rule, survey: Survey): number => {
    const { held, of } = kindOf(rule).tally(rule, survey);
    return of - held;
  };
  return rules.rules.filter((rule) => exceptions(rule, after) > exceptions(rule, before));
}

function ruleNotes(answer: RuledAnswer): string[] {
  const { data, draws, suspects } = answer;
  const drawn = new Set<string>();
  for (const cell of draws.cells) drawn.add(data.features[cell % data.features.length].name);
  const rules = answer.rules.rules.filter(({ columns }) => columns.some((name) => drawn.has(name)));
  const survey = new Survey(withoutSuspects(data, suspects));
  const broken = brokenRules(answer);
  // Limits are many and plain, so they are named last.
  const plain = ({ kind }: Rule): number => Number(kind === "floor" || kind === "ceiling");
  const obeyed = rules
    .filter((rule) => isFound(rule) && rule.kind !== "inapplicable" && !broken.includes(rule))
    .sort((a, b) => plain(a) - plain(b));
  const doubted = rules
    .filter(({ text }) => text !== undefined)
    .map((rule) => ruleFinding(rule, survey, NO_CHOICES))
    .filter(({ held, of }) => held < of);
  return [
    ...(obeyed.length > 0
      ? [`The values obey ${counted(obeyed.length, "rule")} found in the file: ${sentences(obeyed)}.`]
      : []),
    ...rules
      .filter(({ kind, columns }) => kind === "inapplicable" && drawn.has(columns[0]))
      .map((rule) => `${kindOf(rule).sentence(rule)}; --fill or the Audit view overrules that.`),
    ...doubted.map(
      ({ text }) => `The file itself breaks your rule that ${text} obey it. Its own values are left alone.`,
    ),
    ...(broken.length > 0
      ? [`Some filled rows could not be made to obey every rule at once: ${sentences(broken)}.`]
      : []),
  ];
}

export function stageNotes(answer: RuledAnswer, experiment: Experiment): string[] {
  const { data, draws, suspects } = answer;
  const medians = experiment.task !== "generate" && (experiment.point ?? "median") === "median";
  const shortfall = medians && shortfallNote(data, filledOnly(draws));
  return [
    ...suspectNotes(suspectFindings(data, suspects, NO_CHOICES)),
    ...ruleNotes(answer),
    ...boundNotes(answer, experiment),
    ...(shortfall ? [shortfall] : []),
  ];
}
