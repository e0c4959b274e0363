import type { ReactElement } from "react";
import { SCORES, type TextCell, type TextTable } from "../../report/score-tables.ts";
import { Figure, type FigureProps } from "./Figure.tsx";

function Cell({ content }: { content: TextCell }): ReactElement {
  if (typeof content === "string") return <td>{content}</td>;
  return (
    <td>
      {content[0]}
      <small>{content[1]}</small>
    </td>
  );
}

export function TextRows({ head, rows }: Pick<TextTable, "head" | "rows">): ReactElement {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard.
    <div className="table-scroll" tabIndex={0}>
      <table className="table">
        <thead>
          <tr>
            {head.map((name) => (
              <th key={name} title={Object.values(SCORES).find(({ title }) => title === name)?.meaning}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...cells]) => (
            <tr key={String(name)}>
              <th scope="row">{name}</th>
              {cells.map((content, index) => (
                <Cell key={head[index + 1]} content={content} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function TableFigure({ head, rows, span = 12, ...figure }: TextTable & Partial<FigureProps>): ReactElement {
  return (
    <Figure span={span} {...figure}>
      <TextRows head={head} rows={rows} />
    </Figure>
  );
}
