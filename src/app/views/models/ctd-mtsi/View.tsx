import { type ReactElement, useState } from "react";
import type { CtdProbe, FilmProbe } from "../../../../models/series/ctd-mtsi/probe.ts";
import { transposed } from "../../../../numeric/grids.ts";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { type Choice, Segmented } from "../../../ui/fields.tsx";
import { ReverseSeries } from "../../diffusion/SeriesPictures.tsx";
import { gapDots } from "../common/gap-dots.ts";
import { nearestTo, placeOf, rowsAxis } from "../common/grids.ts";
import type { ModelViewProps } from "../view.ts";
import { Heads } from "./Heads.tsx";

const STRIPS: (Choice<keyof FilmProbe> & { hint: string })[] = [
  { value: "scale", label: "Scale", hint: "How strongly known values rescale the noisy stream." },
  { value: "shift", label: "Shift", hint: "How far known values shift the noisy stream." },
  { value: "noisy", label: "Before", hint: "The noisy stream, which knows no value yet." },
  { value: "steered", label: "After", hint: "The stream once scaled and shifted." },
];

function FilmStrips({ probe, film, span }: { probe: CtdProbe; film: FilmProbe; span: 4 | 6 }): ReactElement {
  const [strip, setStrip] = useState<keyof FilmProbe>("shift");
  return (
    <Heatmap
      title="Where known values enter"
      hint={`${STRIPS.find(({ value }) => value === strip)?.hint} Dots are gaps.`}
      span={span}
      actions={
        <Segmented label="Part of the modulation" value={strip} options={STRIPS} onChange={(next) => setStrip(next)} />
      }
      values={transposed(film[strip], probe.names.length)}
      columns={probe.rows}
      x={rowsAxis(probe.rows)}
      y={{ names: probe.names }}
      label="Size"
      marks={[gapDots(probe)]}
    />
  );
}

export default function CtdView({ picture, step, feature }: ModelViewProps): ReactElement | null {
  const probe = picture.trace?.probe as CtdProbe | undefined;
  if (!probe) return null;
  const { film, blocks } = nearestTo(probe.levels, step);
  const span = blocks.length > 0 ? 4 : 6;
  return (
    <>
      {blocks.length > 0 && <Heads probe={probe} blocks={blocks} column={placeOf(picture, probe.names, feature)} />}
      {film && <FilmStrips probe={probe} film={film} span={span} />}
      <ReverseSeries picture={picture} step={step} span={film ? span : 12} title="Drag to hide known values" />
    </>
  );
}
