import type { D3vaeProbe } from "../../../../models/d3vae/probe.ts";
import type { WindowColumn } from "../common/window-column.ts";

export interface PartProps {
  probe: D3vaeProbe;
  column: WindowColumn;
}
