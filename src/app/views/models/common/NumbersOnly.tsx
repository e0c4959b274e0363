import type { ReactElement } from "react";
import { Empty } from "../../../ui/Empty.tsx";

export function NumbersOnly(): ReactElement {
  return <Empty title="Choose a column of numbers">A category cannot be drawn as a curve.</Empty>;
}
