import { type ReactElement, useEffect, useMemo } from "react";
import { formatNumber, formatPercent } from "../../chart/format.ts";
import { Chart } from "../charts/Chart.tsx";
import { Figure } from "../charts/Figure.tsx";
import { playFrom, useNoising } from "../state/playback.ts";
import { useStore } from "../state/store.ts";
import { TransportControls } from "../views/Transport.tsx";
import { cloudIn, samplingFor, usePlayground } from "./choices.ts";
import { press, release } from "./hand.ts";
import { Square } from "./Square.tsx";
import { COURSE, useExactFilm, useNetworkFilm } from "./use-films.ts";

const WAYS = {
  ddpm: "Each particle steps along the arrows, and is shaken by fresh noise.",
  ddim: "Each particle glides along the arrows, with no fresh noise.",
  flow: "Each particle follows the mean of all straight lines from noise to data.",
};

function Caption({ empty, landed }: { empty: boolean; landed?: number }): ReactElement {
  const { method, fixedX } = usePlayground();
  const noising = useNoising();
  const clean = useStore(({ level }) => level === 0);
  const [headline, text] = empty
    ? ["Draw something", "Drag across the square. The denoiser answers as you draw."]
    : noising
      ? clean
        ? ["The data", "These points are all that either denoiser knows."]
        : ["Noise blurs the cloud", "The arrows are the score: they point to where the density rises."]
      : fixedX !== null
        ? ["Imputation is conditioning", "x is known, so only y is drawn: from the data along this line."]
        : clean
          ? [
              "Out of the noise",
              `${formatPercent(landed)} of the particles end on the data. This denoiser can only copy it.`,
            ]
          : ["Particles climb the density", WAYS[method]];
  return (
    <div className="caption" key={headline}>
      <h3>{headline}</h3>
      <p>{text}</p>
    </div>
  );
}

function Planes(): ReactElement {
  const { shape, drawn, pen, drawing, drops, layers, ...choices } = usePlayground();
  const cloud = useMemo(() => cloudIn({ drawn, shape }), [drawn, shape]);
  const question = { cloud, sampling: samplingFor(cloud, choices), drops };
  const exact = useExactFilm(question, drawing || choices.fixedX !== null);
  const network = useNetworkFilm(question);
  const learned = cloud.length > 0 ? network.value : null;
  useEffect(() => playFrom("forward"), []);
  const { looks } = network;
  const step = looks.at(-1)?.step ?? 0;
  const use =
    pen !== null
      ? "Drag to draw."
      : choices.fixedX === null
        ? "Press anywhere to drop a particle."
        : "Drag to move the line.";
  return (
    <div className="figures playground" onPointerUp={release}>
      <Figure
        title="The exact denoiser"
        caption={<Caption empty={cloud.length === 0} landed={exact.value?.landed} />}
        hint={exact.error ?? `Exact for these ${cloud.length} points, with no training. ${use}`}
      >
        <Square
          name="The plane, by the exact denoiser"
          cloud={cloud}
          {...(cloud.length > 0 && { film: exact.value?.film, journeys: exact.value?.journeys })}
          layers={[...layers, "Particles", "Estimate"]}
          onPick={press}
        />
      </Figure>
      <div className="transport card">
        <TransportControls steps={choices.steps} />
      </div>
      <div className="wings">
        <Figure
          title="A network learns the same"
          hint={
            network.error ??
            "It sees only noisy examples. As it trains, its arrows bend towards the exact ones, in green."
          }
        >
          <Square
            name="The plane, by the network"
            cloud={cloud}
            film={learned?.film}
            journeys={learned?.journeys}
            behind={learned ? exact.value?.film : undefined}
            layers={[...layers.filter((layer) => layer !== "Density"), "Particles"]}
            onPick={press}
          />
        </Figure>
        <Chart
          title="Training"
          caption={
            <h3>
              {step < COURSE ? "Training" : "Trained"}: {formatNumber(step)} steps
            </h3>
          }
          hint="The share of the network's draws that land on the data, as it trains."
          actions={
            <button type="button" className="link" onClick={network.restart}>
              Start again
            </button>
          }
          height={60}
          x={{ domain: [0, COURSE], whole: true }}
          y={{ domain: [0, 1], percent: true }}
          marks={[
            {
              type: "line",
              x: looks.map((look) => look.step),
              y: looks.map(({ landed }) => landed),
              ink: "imputed",
              width: 2,
              label: "On the data",
            },
          ]}
          notes={looks.slice(-1).map(({ landed }) => ({
            x: step,
            y: landed,
            text: `${formatPercent(landed)} land on the data`,
            ink: "imputed",
            side: landed > 0.6 ? "below" : "above",
          }))}
        />
      </div>
    </div>
  );
}

export default function PlaygroundView(): ReactElement {
  return (
    <main className="stage view">
      <Planes />
    </main>
  );
}
