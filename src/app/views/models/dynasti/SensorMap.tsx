import { type KeyboardEvent, type ReactElement, useState } from "react";
import { layOut } from "../../../../chart/layout.ts";
import type { Axis, Mark } from "../../../../chart/spec.ts";
import { clamp, range } from "../../../../numeric/summary.ts";
import type { Place } from "../../../../table/dataset.ts";
import { degreesEast } from "../../../../table/sensors.ts";
import { Legend } from "../../../charts/Chart.tsx";
import { Plot } from "../../../charts/Plot.tsx";
import { type Size, useSize } from "../../../charts/use-size.ts";
import "./map.css";

export interface MapSensor {
  name: string;
  place: Place;
  on: boolean;
  /** Its share of the attention. */
  weight: number;
}

interface SensorMapProps {
  sensors: MapSensor[];
  place: Place;
  /** Above 1, the map closes in on the virtual sensor. */
  zoom: number;
  onMove(place: Place): void;
  onSwitch(sensor: number): void;
}

const ARROWS: Record<string, [right: number, down: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const PIXELS = { step: 6, longStep: 30, snap: 10, axes: { width: 56, height: 60 } };
const KEY: Mark[] = [
  { type: "dots", x: [], y: [], ink: "observed", label: "Sensor" },
  { type: "dots", x: [], y: [], ink: "truth", hollow: true, label: "Switched off" },
  { type: "dots", x: [], y: [], ink: "imputed", hollow: true, label: "Virtual sensor" },
  { type: "line", x: [], y: [], ink: "imputed", label: "Attention" },
];

/** Axes on which a kilometre is as long across as up. */
function axesFor(
  longitudes: number[],
  latitudes: number[],
  size: Size,
  zoom: number,
  centre: number[] | null,
): { x: Axis; y: Axis } {
  const [[west, east], [south, north]] = [longitudes, latitudes].map((values) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [low - 1e-4, high + 1e-4];
  });
  const squeeze = Math.max(Math.cos(((south + north) * Math.PI) / 360), 0.1);
  const [across, up] = [size.width - PIXELS.axes.width, size.height - PIXELS.axes.height].map((n) => Math.max(n, 1));
  const perPixel = (1.12 / zoom) * Math.max(((east - west) * squeeze) / across, (north - south) / up);
  const [x, y] = centre ?? [(west + east) / 2, (south + north) / 2];
  const around = (middle: number, span: number): [number, number] => [middle - span / 2, middle + span / 2];
  return {
    x: { label: "Longitude", domain: around(x, (perPixel * across) / squeeze) },
    y: { label: "Latitude", domain: around(y, perPixel * up) },
  };
}

export function SensorMap({ sensors, place, zoom, onMove, onSwitch }: SensorMapProps): ReactElement {
  const [element, size] = useSize();
  const [focused, setFocused] = useState(0);
  const [centre, setCentre] = useState({ place, zoom });
  const meridian = sensors[0].place.longitude;
  const across = ({ longitude }: Place): number => meridian + degreesEast(longitude, meridian);
  const axes = axesFor(
    sensors.map((sensor) => across(sensor.place)),
    sensors.map((sensor) => sensor.place.latitude),
    size,
    zoom,
    zoom > 1 ? [across(centre.place), centre.place.latitude] : null,
  );
  const layout = layOut({ ...axes, marks: [] }, size.width, size.height);
  const pixelsOf = (at: Place): { left: number; top: number } => ({
    left: clamp(layout.x.toPixel(across(at)), layout.left, layout.right),
    top: clamp(layout.y.toPixel(at.latitude), layout.top, layout.bottom),
  });
  const isShown = (at: Place): boolean => {
    const { left, top } = pixelsOf(at);
    return Math.hypot(left - layout.x.toPixel(across(at)), top - layout.y.toPixel(at.latitude)) < 2;
  };
  // The map holds still under a drag, and follows only a place that has left it.
  if (centre.zoom !== zoom || (centre.place !== place && !isShown(place))) setCentre({ place, zoom });
  const shown = range(sensors.length).filter((at) => isShown(sensors[at].place));
  const tabStop = shown.includes(focused) ? focused : shown[0];
  const decimals = clamp(Math.ceil(-Math.log10(layout.y.toValue(0) - layout.y.toValue(1))), 0, 8);
  const placeAt = (longitude: number, latitude: number): Place => ({
    latitude: Number(clamp(latitude, -90, 90).toFixed(decimals)),
    longitude: Number(longitude.toFixed(decimals)),
  });

  const drop = (longitude: number, latitude: number): void => {
    const [x, y] = [layout.x.toPixel(longitude), layout.y.toPixel(latitude)];
    const near = sensors.find(({ on, place: own }) => {
      const { left, top } = pixelsOf(own);
      return !on && isShown(own) && Math.hypot(left - x, top - y) < PIXELS.snap;
    });
    onMove(near?.place ?? placeAt(longitude, latitude));
  };
  const nudge = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const { left, top } = pixelsOf(place);
    const [right, down] = arrow.map((sign) => sign * (event.shiftKey ? PIXELS.longStep : PIXELS.step));
    const moved = placeAt(layout.x.toValue(left + right), layout.y.toValue(top + down));
    onMove(right ? { ...place, longitude: moved.longitude } : { ...place, latitude: moved.latitude });
  };
  // The sensors are one tab stop, and the arrows go through them.
  const rove = (event: KeyboardEvent, from: number): void => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const next = (shown.indexOf(from) + arrow[0] + arrow[1] + shown.length) % shown.length;
    element.current?.querySelectorAll<HTMLElement>(".sensor")[next].focus();
  };

  const lines = sensors
    .filter(({ on, weight }) => on && weight > 0)
    .map(
      ({ place: to, weight }): Mark => ({
        type: "segments",
        x: [across(place)],
        y: [place.latitude],
        toX: [across(to)],
        toY: [to.latitude],
        ink: "imputed",
        opacity: 0.25 + 0.6 * Math.sqrt(weight),
        width: Math.min(0.4 + 16 * weight, 9),
      }),
    );
  return (
    <>
      <Legend marks={KEY} />
      <div className="sensor-map" ref={element}>
        <Plot name="Map of the sensors" {...axes} marks={lines} onPick={drop} />
        {size.width > 0 && (
          <>
            {sensors.map(
              ({ name, place: own, on, weight }, at) =>
                shown.includes(at) && (
                  <button
                    key={name}
                    type="button"
                    role="switch"
                    className="sensor"
                    style={pixelsOf(own)}
                    aria-label={name}
                    aria-checked={on}
                    title={on ? `${name}: ${Math.round(100 * weight)}% of the attention` : `${name}: off`}
                    tabIndex={at === tabStop ? 0 : -1}
                    onFocus={() => setFocused(at)}
                    onKeyDown={(event) => rove(event, at)}
                    onClick={() => onSwitch(at)}
                  />
                ),
            )}
            <button
              type="button"
              className="virtual"
              style={pixelsOf(place)}
              aria-label={`Virtual sensor at ${place.latitude}, ${place.longitude}. The arrow keys move it.`}
              onKeyDown={nudge}
            />
          </>
        )}
      </div>
    </>
  );
}
