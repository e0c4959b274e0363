import { type ReactElement, type ReactNode, useState } from "react";
import { Segmented } from "../../../ui/fields.tsx";

/** For a model with more to show than fits one screen: one part at a time, by its name. */
export function Parts({ parts }: { parts: Record<string, ReactNode> }): ReactElement {
  const names = Object.keys(parts);
  const [chosen, setChosen] = useState(names[0]);
  return (
    <div className="parts span-12">
      <Segmented
        label="Part"
        value={chosen}
        options={names.map((value) => ({ value, label: value }))}
        onChange={setChosen}
      />
      <div className="figures fill">{parts[chosen]}</div>
    </div>
  );
}
