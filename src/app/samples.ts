export interface Sample {
  /** The file's name under `samples/` in the build. */
  file: string;
  title: string;
  credit: string;
  /** The column to show first. */
  column: string;
}

const NOAA = "NOAA National Climatic Data Center; public domain";

export const SAMPLES: Sample[] = [
  { file: "seattle-weather.csv", title: "Seattle weather, daily", column: "temp_max", credit: NOAA },
  { file: "seattle-weather-hourly-normals.csv", title: "Seattle climate, hourly", column: "temperature", credit: NOAA },
  { file: "weather.csv", title: "Weather in two cities", column: "temp_max", credit: NOAA },
  {
    file: "unemployment-across-industries.csv",
    title: "US unemployment, monthly",
    column: "Construction",
    credit: "US Bureau of Labor Statistics; public domain",
  },
  {
    file: "co2-concentration.csv",
    title: "CO₂ at Mauna Loa, monthly",
    column: "CO2",
    credit: "Scripps CO₂ Program (C. D. Keeling and colleagues); CC BY 4.0",
  },
  {
    file: "penguins.csv",
    title: "Palmer penguins, a table",
    column: "Beak Length (mm)",
    credit: "Kristen Gorman and Palmer Station LTER; CC0",
  },
];
