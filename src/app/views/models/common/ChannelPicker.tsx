import type { ReactElement } from "react";
import { SelectField } from "../../../ui/fields.tsx";
import { numbered } from "./grids.ts";
export interface BlockChannel {
  block: number;
  channel: number;
}

interface Props {
  value: BlockChannel;
  blocks: number;
  channels: number;
  onChange(value: BlockChannel): void;
}

/** Chooses one channel of one block of a network. */
export function ChannelPicker({ value, blocks, channels, onChange }: Props): ReactElement {
  return (
    <>
      <SelectField
        label="Block"
        value={value.block}
        options={numbered(blocks)}
        onChange={(block) => onChange({ ...value, block })}
      />
      <SelectField
        label="Channel"
        value={value.channel}
        options={numbered(channels)}
        onChange={(channel) => onChange({ ...value, channel })}
      />
    </>
  );
}
