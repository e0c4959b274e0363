import type { ReactElement } from "react";
import { useShallow } from "zustand/shallow";
import { groupAt } from "../../table/windows.ts";
import { useResultView } from "../state/result-view.ts";
import { comparableRuns, labelOf } from "../state/selectors.ts";
import { setState, useStore } from "../state/store.ts";
import { SelectField } from "../ui/fields.tsx";

/** The run, series and columns that every picture shows. */
export function StageChoices(): ReactElement | null {
  const { data, feature, otherFeature, row, shownRun } = useStore(
    useShallow(({ file, feature, otherFeature, row, shownRun }) => ({
      data: file?.data,
      feature,
      otherFeature,
      row,
      shownRun,
    })),
  );
  const titles = useStore(
    useShallow((state) => Object.fromEntries(comparableRuns(state).map((run) => [run.id, labelOf(run)]))),
  );
  const inResult = useStore((state) => state.view === "result");
  const task = useStore((state) => state.experiment.task);
  if (!data) return null;
  const runs = Object.entries(titles).map(([id, label]) => ({ value: Number(id), label }));
  const columns = data.features.flatMap(({ name, kind }, value) =>
    kind === "category" ? [] : [{ value, label: name }],
  );
  const groups = data.groups.map((group) => ({ value: group, label: group.name }));
  const table = data.kind === "table" && !(inResult && task === "forecast");
  // The Result view's scatter has its own choice, which includes categories.
  const ownAxes = table && inResult;
  return (
    <div className="stage-choices row">
      {runs.length > 0 && (
        <SelectField label="Run" value={shownRun} options={runs} onChange={(id) => setState({ shownRun: id })} />
      )}
      {groups.length > 1 && !(inResult && task === "generate") && (
        <SelectField
          label="Series"
          value={groupAt(data, row)}
          options={groups}
          onChange={({ start, end }) => {
            setState({ row: Math.floor((start + end) / 2) });
            useResultView.setState({ overview: false, selected: null });
          }}
        />
      )}
      {columns.length > (groups.length > 1 ? 1 : 0) && !ownAxes && (
        <SelectField
          label={table ? "Across" : "Column"}
          value={feature}
          options={columns}
          onChange={(value) => setState({ feature: value })}
        />
      )}
      {table && columns.length > 1 && !ownAxes && (
        <SelectField
          label="Up"
          value={otherFeature}
          options={columns}
          onChange={(value) => setState({ otherFeature: value })}
        />
      )}
    </div>
  );
}
