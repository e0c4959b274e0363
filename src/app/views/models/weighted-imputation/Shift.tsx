import type { ReactElement } from "react";
import type { Ink, Mark } from "../../../../chart/spec.ts";
import type { WeightedProbe } from "../../../../models/tables/weighted-imputation/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Empty } from "../../../ui/Empty.tsx";
import type { ModelViewProps } from "../view.ts";

export function Shift({ picture, feature }: ModelViewProps): ReactElement {
  const reports = (picture.trace?.probe as WeightedProbe | undefined)?.reports ?? [];
  const report = reports.find(({ name }) => name === picture.data.features[feature].name) ?? reports[0];
  if (!report) return <Empty title="Nothing was weighted">Weights are learned for columns that have gaps.</Empty>;
  const { name, shift, balance, search, gamma } = report;
  const unit = picture.columns[picture.data.features.findIndex((other) => other.name === shift?.name)];
  const x = shift?.at.map((value) => (unit ? unit.centre + unit.scale * value : value)) ?? [];
  const y = range(balance.length);
  const dots = (key: "before" | "full" | "after", ink: Ink, label: string): Mark => ({
    type: "dots",
    x: balance.map((term) => term[key]),
    y,
    ink,
    label,
    radius: key === "full" ? 5.5 : 3.5,
    hollow: key === "full",
  });
  const tuned = search.gammas.length > 0;
  return (
    <>
      {shift && (
        <Chart
          title={`Where the rows that lack ${name} lie`}
          hint="Along the number that differs most. Weights should move the observed rows towards the missing ones."
          span={6}
          height={190}
          x={{ label: shift.name }}
          y={{ label: "Share of the rows", percent: true }}
          marks={[
            { type: "line", x, y: shift.missing, ink: "truth", width: 2, label: "Missing" },
            { type: "line", x, y: shift.observed, ink: "observed", width: 2, label: "Observed" },
            { type: "line", x, y: shift.weighted, ink: "imputed", width: 2, dashed: true, label: "Observed, weighted" },
          ]}
        />
      )}
      <Chart
        title="The shift before and after weighting"
        hint={`How far the rows that have ${name} are from those that lack it. Under 0.1 counts as balanced.`}
        span={shift ? 6 : 12}
        height={190}
        x={{
          label: "Standardised mean difference",
          domain: [0, 1.1 * Math.max(0.1, ...balance.flatMap((term) => [term.before, term.full, term.after]))],
        }}
        y={{ names: balance.map((term) => term.name), domain: [balance.length - 0.5, -0.5] }}
        marks={[
          { type: "rule", x: 0.1, ink: "guide", dashed: true },
          dots("before", "observed", "Before"),
          dots("full", "series4", "Full weights"),
          dots("after", "imputed", "As used"),
        ]}
      />
      {tuned && (
        <Chart
          title="How strongly to weigh"
          hint="The first search by cross-validation: 0 ignores the weights, 1 uses them in full."
          span={6}
          height={155}
          x={{ label: "Exponent", domain: [-0.03, 1.03] }}
          y={{ label: "Weighted squared error" }}
          marks={[
            { type: "line", x: search.gammas, y: search.errors, ink: "imputed", width: 2, label: "Held-out error" },
            { type: "rule", x: gamma, ink: "series4", dashed: true, label: "Final exponent" },
          ]}
        />
      )}
      <Chart
        title="What the weights cost"
        hint={`Uneven weights leave fewer rows in effect: ${Math.round(report.effectiveRows)} of ${report.observedRows} for ${name}.`}
        span={tuned ? 6 : 12}
        height={155}
        x={{ names: reports.map((own) => own.name), domain: [-0.5, reports.length - 0.5] }}
        y={{ label: "Effective rows", percent: true, domain: [0, 1] }}
        marks={[
          {
            type: "bars",
            x: range(reports.length),
            y: reports.map((own) => own.effectiveRows / own.observedRows),
            width: 0.5,
            ink: "imputed",
            label: "Share of the observed rows",
          },
        ]}
      />
    </>
  );
}
