import { auditedTask, auditRuns, entrantsOf } from "../engine/results/compare.ts";
import { defaultMask } from "../mask/hide.ts";
import { parseMask } from "../mask/spec.ts";
import { reportHtml } from "../report/html.ts";
import { type AuditSummary, summaryOf } from "../report/record.ts";
import { finish } from "./finish.ts";
import { openInput } from "./input.ts";
import { type AuditOptions, checkOptions, experimentOf, type Input } from "./options.ts";

export interface AuditResult extends AuditSummary {
  /** The report, as one self-contained page. */
  html(): string;
}

/** Scores models on values kept from them, beside a baseline. */
export async function audit(input: Input, options: AuditOptions = {}): Promise<AuditResult> {
  checkOptions("audit", options);
  const source = await openInput(input, options);
  const base = experimentOf(auditedTask(options) ?? "impute", options);
  const mask = options.mask ? parseMask(options.mask) : defaultMask(source.data);
  const entrants = entrantsOf(
    options.models ?? [base.model],
    base.settings,
    options.ablation ?? false,
    (model, settings) => ({ ...base, model, settings }),
  );
  const record = await finish(auditRuns(source, { mask, strokes: [] }, entrants, { backend: "wasm" }), options);
  return { ...summaryOf(record), html: () => reportHtml(record) };
}
