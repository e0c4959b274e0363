import { type ReactElement, useMemo, useState } from "react";
import { formatPercent } from "../../../../chart/format.ts";
import type { DynastiProbe } from "../../../../models/series/dynasti/probe.ts";
import type { Place } from "../../../../table/dataset.ts";
import { channelOf, channelsOf, type Sensor, sensorName, sensorsOf } from "../../../../table/sensors.ts";
import { formatStamp } from "../../../../table/time/format.ts";
import { rowAxis } from "../../../charts/data-axes.ts";
import { Figure } from "../../../charts/Figure.tsx";
import { Heatmap } from "../../../charts/Heatmap.tsx";
import { lab } from "../../../state/lab.ts";
import { useAnswer } from "../../../state/use-answer.ts";
import { NumberField, Segmented, SelectField, SliderField } from "../../../ui/fields.tsx";
import type { ModelViewProps } from "../view.ts";
import { coefficientNames, meanAttention } from "./attention.ts";
import { Coefficients, Draws } from "./Denoising.tsx";
import { PlaceSeries } from "./PlaceSeries.tsx";
import { SensorMap } from "./SensorMap.tsx";

/** The virtual sensor stands in for a real one, which is then off, or is at a place of its own. */
type Site = { sensor: number } | { place: Place };

const NOBODY = -1;
const ZOOMS = ["1", "3", "9"].map((value) => ({ value, label: `${value}×` }));

export default function DynastiView(props: ModelViewProps): ReactElement {
  const { data } = props.picture;
  const channels = useMemo(() => channelsOf(data), [data]);
  const sensors = useMemo(() => sensorsOf(data, channels), [data, channels]);
  const { name, unit } = data.features[props.feature];
  const label = `${channels[channelOf(name, channels)] || "Reading"}${unit ? ` (${unit})` : ""}`;
  const chosen = sensors.findIndex(({ features }) => features.includes(props.feature));
  return <Workings key={`${props.run.id} ${chosen}`} {...props} sensors={sensors} chosen={chosen} label={label} />;
}

function Workings(props: ModelViewProps & { sensors: Sensor[]; chosen: number; label: string }): ReactElement {
  const { run, picture, step, feature, sensors, label } = props;
  const [site, setSite] = useState<Site>({ sensor: props.chosen });
  const [switched, setSwitched] = useState<number[]>([]);
  const [zoom, setZoom] = useState("1");
  const [asked, setAsked] = useState(0);
  const [replaced, place] = "sensor" in site ? [site.sensor, sensors[site.sensor].place] : [NOBODY, site.place];
  const isOn = (sensor: number): boolean => sensor !== replaced && !switched.includes(sensor);
  const siting = {
    place,
    off: sensors.flatMap(({ features }, at) => (isOn(at) ? [] : features.filter((f) => f >= 0))),
  };
  const order = { ...siting, feature, window: picture.rows };
  const { value: reading, error } = useAnswer(JSON.stringify([run.version, order]), () =>
    lab.virtualSensor(run.id, order),
  );

  const probe = reading?.probe as DynastiProbe | undefined;
  const fourier = Boolean(probe?.steps[0].code);
  const { time, rows } = picture.data;
  const tokens = probe && fourier ? probe.tokens : rows;
  const token = Math.min(asked, tokens - 1);
  const moment = time ? formatStamp(time.stamps[token], time.step) : `Row ${picture.rows.start + token + 1}`;
  const { axis, x, rowAt } = rowAxis(picture.data);
  const pace = (x[rows - 1] - x[0]) / (rows - 1) || 1;
  const attention = probe && meanAttention(probe, step);
  const names = sensors.map((sensor) => sensorName(picture.data, sensor));
  const weightOf = (sensor: number): number =>
    attention?.[(probe?.context.indexOf(sensor) ?? 0) * (probe?.tokens ?? 0) + token] ?? 0;
  const toggle = (sensor: number): void => {
    setSwitched(isOn(sensor) ? [...switched, sensor] : switched.filter((other) => other !== sensor));
    if (sensor === replaced) setSite({ place });
  };
  const move = (to: Partial<Place>): void => setSite({ place: { ...place, ...to } });
  const Denoising = fourier ? Coefficients : Draws;
  return (
    <>
      <Figure
        title="Drop a virtual sensor"
        hint="Press the map to move the ring, or a sensor to switch it off. By keyboard, the arrows move the ring or pick a sensor, and Space switches it."
        actions={
          <SelectField
            label="Stand in for"
            value={replaced}
            options={[{ value: NOBODY, label: "No sensor" }, ...names.map((label, value) => ({ value, label }))]}
            onChange={(sensor) => setSite(sensor === NOBODY ? { place } : { sensor })}
          />
        }
      >
        <SensorMap
          sensors={sensors.map((each, at) => ({
            name: names[at],
            place: each.place,
            on: isOn(at),
            weight: weightOf(at),
          }))}
          place={place}
          zoom={Number(zoom)}
          onMove={move}
          onSwitch={toggle}
        />
        <div className="sensor-controls">
          <NumberField
            label="Latitude"
            value={place.latitude}
            min={-90}
            max={90}
            onChange={(latitude) => move({ latitude })}
          />
          <NumberField
            label="Longitude"
            value={place.longitude}
            min={-360}
            max={360}
            onChange={(longitude) => move({ longitude })}
          />
          <button type="button" className="link" disabled={switched.length === 0} onClick={() => setSwitched([])}>
            All on
          </button>
          <Segmented label="Zoom" value={zoom} options={ZOOMS} onChange={setZoom} />
          <SliderField
            label="Attention at"
            value={token}
            min={0}
            max={tokens - 1}
            step={1}
            text={fourier ? coefficientNames(tokens)[token] : moment}
            onChange={setAsked}
          />
        </div>
      </Figure>
      {reading ? (
        <PlaceSeries
          run={run}
          siting={siting}
          reading={reading}
          label={label}
          moment={fourier ? null : Math.min(token, reading.window.rows - 1)}
        />
      ) : (
        <Figure title="The series at the virtual sensor" hint="It is drawn from the sensors that are on.">
          <p className="muted" role="status">
            {error ?? "Drawing…"}
          </p>
        </Figure>
      )}
      {probe && attention && attention.length > 0 ? (
        <Heatmap
          title="Whom it asks"
          hint="The nearest sensor is on top; blocks and heads are averaged. A sensor without a reading gets no weight."
          span={fourier ? 4 : 6}
          height={210}
          values={attention}
          columns={probe.tokens}
          x={
            fourier
              ? { names: coefficientNames(tokens) }
              : { ...axis, domain: [x[0] - pace / 2, x[0] + pace * (probe.tokens - 0.5)] }
          }
          y={{ names: probe.context.map((sensor) => names[sensor]) }}
          label="Attention"
          format={formatPercent}
          onPick={(at) => setAsked(fourier ? Math.max(Math.round(at), 0) : rowAt(at))}
        />
      ) : (
        probe && (
          <Figure title="Whom it asks" hint="Attention appears here when it has sensors to ask." span={fourier ? 4 : 6}>
            <p className="muted">Nobody: the spatial encoder is off, or no sensor reads in this window.</p>
          </Figure>
        )
      )}
      {reading && probe && <Denoising reading={reading} probe={probe} step={step} label={label} />}
    </>
  );
}
