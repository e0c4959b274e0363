import { type ReactElement, useState } from "react";
import { counted } from "../../../table/wording.ts";
import { Figure } from "../../charts/Figure.tsx";
import { Segmented } from "../../ui/fields.tsx";
import { PreviewGrid, type PreviewProps } from "./PreviewGrid.tsx";

const SPELLINGS = [
  { value: "read", label: "As read" },
  { value: "text", label: "As written" },
] as const;

export function Preview(props: PreviewProps): ReactElement {
  const [spelling, setSpelling] = useState<"read" | "text">("read");
  const { rows, columns, time } = props.summary;
  const span = time ? `From ${time.first} to ${time.last}. ` : "";
  return (
    <Figure
      title={`${counted(rows, "row")}, ${counted(columns.length, "column")}`}
      hint={`${span}Shaded cells are gaps, ${props.marked?.size ? "orange ones are suspect, " : ""}and grey columns are not modelled. Click a name or its menu to change it.`}
      actions={<Segmented<typeof spelling> label="Cells" value={spelling} options={SPELLINGS} onChange={setSpelling} />}
      span={8}
    >
      <PreviewGrid key={props.summary.name} {...props} asWritten={spelling === "text"} />
    </Figure>
  );
}

export function RawLines({ name, lines }: { name: string; lines: string[] }): ReactElement {
  return (
    <Figure title={`The start of ${name}`} hint="Its lines as they are written." span={8}>
      <div className="preview">
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
        <ol className="preview-scroll raw-lines" tabIndex={0}>
          {[...lines.keys()].map((index) => (
            <li key={index}>{lines[index]}</li>
          ))}
        </ol>
      </div>
    </Figure>
  );
}
