/** A classifier's scores, for the app, the report and the terminal. */
import type { ClassAudit, ClassScores } from "../audit/classes.ts";
import { formatPercent, formatScore } from "../chart/format.ts";
import type { Axis, Ink, Mark, TitledChart } from "../chart/spec.ts";
import type { TextTable } from "./score-tables.ts";

export const UNSCORED_CLASSES = "The probabilities have no score: that takes held-out labels of at least two classes.";

export function classTable({ model, baseline, classes, counts }: ClassAudit): TextTable {
  const held = classes.map((name, own) => `${counts[own]} of "${name}"`).join(", ");
  return {
    title: "Classes of held-out series",
    hint: `Scored on ${held}. An AUROC of 0.5 is chance and 1 is perfect; lower is better for the last two.`,
    head: ["Model", "AUROC", "Classified right", "Brier score", "Calibration error"],
    rows: [model, baseline].map(({ title, auroc, interval, accuracy, brier, calibrationError }) => [
      title,
      [formatScore(auroc), interval.map(formatScore).join(" to ")],
      formatPercent(accuracy),
      formatScore(brier),
      formatScore(calibrationError),
    ]),
  };
}

export function classCharts({ model, baseline, classes }: ClassAudit): TitledChart[] {
  const share = (label: string): Axis => ({ label, domain: [0, 1], percent: true });
  const diagonal: Mark = { type: "line", x: [0, 1], y: [0, 1], ink: "guide", dashed: true };
  const both = (marksOf: (scores: ClassScores, style: { ink: Ink; label: string }) => Mark[]): Mark[] => [
    diagonal,
    ...marksOf(baseline, { ink: "baseline", label: baseline.title }),
    ...marksOf(model, { ink: "imputed", label: model.title }),
  ];
  const binary = classes.length === 2;
  return [
    {
      title: binary ? `Telling "${classes[1]}" from "${classes[0]}"` : "Telling each class from the rest",
      hint: "The ROC curve: the nearer to the top left, the better. The diagonal is chance.",
      x: share("False alarms"),
      y: share("Found"),
      marks: both(({ roc }, style) => [{ type: "line", x: roc.falseAlarms, y: roc.hits, width: 2, ...style }]),
    },
    {
      title: "Do the probabilities come true?",
      hint: "Series are binned by their stated probability. On the diagonal, it can be taken at its word.",
      x: share(`Stated probability of ${binary ? `"${classes[1]}"` : "the likeliest class"}`),
      y: share("Came true"),
      marks: both(({ reliability: { stated: x, actual: y } }, style) => [
        { type: "dots", x, y, radius: 3, ink: style.ink },
        { type: "line", x, y, width: 2, ...style },
      ]),
    },
  ];
}
