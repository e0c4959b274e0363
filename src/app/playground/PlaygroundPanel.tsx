import type { ReactElement } from "react";
import { type Colour, cloudOf, hasTwoColours, REACH, SHAPE_NAMES, type ShapeName } from "../../plane/cloud.ts";
import type { Method } from "../../plane/process.ts";
import { csvOf } from "../../synthetic/csv.ts";
import { datasetOf } from "../../table/dataset.ts";
import { Step } from "../panels/Step.tsx";
import { leaveGuide } from "../state/guide.ts";
import { playFrom } from "../state/playback.ts";
import { download } from "../ui/download.ts";
import { type Choice, Segmented, SliderField, SwitchField } from "../ui/fields.tsx";
import { cloudIn, type Layer, MOST_GUIDANCE, MOST_STEPS, type Playground, usePlayground } from "./choices.ts";
import { COLOURS } from "./paint-field.ts";

const { setState: choose } = usePlayground;

const SHAPE_TITLES: Record<ShapeName, string> = {
  spiral: "Spiral",
  moons: "Two moons",
  ring: "Ring",
  face: "Face",
  overlap: "Overlap",
  dozen: "A dozen",
};
const METHODS: Choice<Method>[] = [
  { value: "ddpm", label: "DDPM" },
  { value: "ddim", label: "DDIM" },
  { value: "flow", label: "Flow matching" },
];
const COLOUR_CHOICES = COLOURS.map(({ name }, colour) => ({ value: String(colour), label: name }));
const TOOLS = [
  { value: "drop", label: "Drop" },
  ...COLOUR_CHOICES.map(({ value, label }) => ({ value, label: `${label} pen` })),
];
const LAYERS: { layer: Layer; swatch: string; ink: string }[] = [
  { layer: "Density", swatch: "wash", ink: "noise" },
  { layer: "Score", swatch: "line", ink: "guide" },
  { layer: "Trails", swatch: "line", ink: "imputed" },
];

function Thumbnail({ shape }: { shape: ShapeName }): ReactElement {
  const cloud = cloudOf(shape);
  const dots = (colour: number): string =>
    cloud.map((point) => (point.colour === colour ? `M${point.x.toFixed(2)},${(-point.y).toFixed(2)}h0` : "")).join("");
  return (
    <svg viewBox={`${-REACH} ${-REACH} ${2 * REACH} ${2 * REACH}`} aria-hidden="true">
      {COLOURS.map(({ ink }, colour) => (
        <path
          key={ink}
          d={dots(colour)}
          stroke={`var(--${hasTwoColours(cloud) ? ink : "observed"})`}
          strokeWidth={cloud.length < 50 ? 0.36 : 0.16}
        />
      ))}
    </svg>
  );
}

const THUMBNAILS = SHAPE_NAMES.map((shape) => <Thumbnail key={shape} shape={shape} />);

function CloudStep({ shape, drawn, pen }: Playground): ReactElement {
  const save = (): void => {
    const values = cloudIn({ shape, drawn }).flatMap(({ x, y, colour }) => [x, y, colour]);
    download("cloud.csv", csvOf(datasetOf("table", ["x", "y", "colour"], values)));
  };
  const leave = (
    <button type="button" className="link small" onClick={leaveGuide}>
      Leave
    </button>
  );
  return (
    <Step number={1} title="Playground" action={leave}>
      <div className="shapes">
        {SHAPE_NAMES.map((own, at) => (
          <button
            key={own}
            type="button"
            title={SHAPE_TITLES[own]}
            aria-label={SHAPE_TITLES[own]}
            aria-pressed={!drawn && own === shape}
            onClick={() => {
              choose({ shape: own, drawn: null, drops: [], pen: null });
              playFrom("reverse");
            }}
          >
            {THUMBNAILS[at]}
          </button>
        ))}
      </div>
      <Segmented
        label="What a press does"
        value={String(pen ?? "drop")}
        options={TOOLS}
        onChange={(tool) => choose({ pen: tool === "drop" ? null : (Number(tool) as Colour) })}
      />
      <div className="row small">
        <button type="button" className="link" onClick={() => choose({ drawn: [], drops: [], pen: pen ?? 0 })}>
          Clear and draw my own
        </button>
        <span className="grow" />
        <button type="button" className="link" onClick={save}>
          Save as CSV
        </button>
      </div>
    </Step>
  );
}

function SamplerStep({ method, steps, layers, drops }: Playground): ReactElement {
  return (
    <Step number={2} title="Sampler">
      <Segmented label="Sampler" value={method} options={METHODS} onChange={(own) => choose({ method: own })} />
      <div className="sliders">
        <SliderField
          label="Steps"
          value={steps}
          text={String(steps)}
          min={1}
          max={MOST_STEPS}
          step={1}
          onChange={(own) => choose({ steps: own })}
        />
      </div>
      <div className="row small layers">
        {LAYERS.map(({ layer, swatch, ink }) => (
          <label key={layer} className="row">
            <input
              type="checkbox"
              checked={layers.includes(layer)}
              onChange={({ target }) =>
                choose({ layers: target.checked ? [...layers, layer] : layers.filter((own) => own !== layer) })
              }
            />
            {layer}
            <i className={`swatch ${swatch}`} style={{ color: `var(--${ink})` }} />
          </label>
        ))}
      </div>
      {drops.length > 0 && (
        <button type="button" className="link small start" onClick={() => choose({ drops: [] })}>
          Remove my particles
        </button>
      )}
    </Step>
  );
}

function ConditionStep(all: Playground): ReactElement {
  const { colour, guidance, fixedX } = all;
  const plain = !hasTwoColours(cloudIn(all));
  return (
    <Step number={3} title="Conditions">
      <Segmented
        label="Colour asked for"
        value={String(colour)}
        options={COLOUR_CHOICES}
        disabled={plain}
        onChange={(own) => choose({ colour: Number(own) as Colour, guidance: guidance || 1 })}
      />
      <div className="sliders">
        <SliderField
          label="Guidance"
          value={plain ? 0 : guidance}
          text={plain ? "0" : String(guidance)}
          min={0}
          max={MOST_GUIDANCE}
          step={0.25}
          disabled={plain}
          onChange={(own) => choose({ guidance: own })}
        />
      </div>
      <p className="muted small">
        {plain
          ? "Guidance needs a cloud of two colours. Choose one, or draw in both."
          : "0 ignores the colour, 1 asks for it, and more exaggerates it."}
      </p>
      <SwitchField
        label="Fix x, and impute y"
        value={fixedX !== null}
        onChange={(on) => choose({ fixedX: on ? 0.5 : null, drops: [], pen: null })}
      />
      {fixedX !== null && (
        <div className="sliders">
          <SliderField
            label="x"
            value={fixedX}
            text={fixedX.toFixed(2)}
            min={-REACH}
            max={REACH}
            step={0.01}
            onChange={(own) => choose({ fixedX: own })}
          />
        </div>
      )}
    </Step>
  );
}

export default function PlaygroundPanel(): ReactElement {
  const all = usePlayground();
  return (
    <div className="steps playground-steps">
      <CloudStep {...all} />
      <SamplerStep {...all} />
      <ConditionStep {...all} />
    </div>
  );
}
