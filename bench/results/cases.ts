/** The public files on which every model that suits them is scored. */
import type { MaskSpec } from "../../src/mask/spec.ts";
import type { Task } from "../../src/models/contract.ts";

export interface Case {
  id: string;
  task: Task;
  title: string;
  /** What the data are, and whose. */
  credit: string;
  /** Under the data folder. Only its first `rows` rows are used. */
  file: string;
  rows: number;
  kind: "series" | "table";
  mask?: MaskSpec;
  horizon?: number;
  /** The file is one of the app's samples, and not under the data folder. */
  sample?: boolean;
  /** Scores are in the deviations of the whole file, as the peers' are, and not of its training rows. */
  fileSpreads?: boolean;
  /** The release that its figures were measured with, if they have not been measured since. */
  release?: string;
}

export const GENERATED_ROWS = 1000;

const ETT = "An electricity transformer's hourly loads and temperature (Zhou and others, 2021)";

export const CASES: Case[] = [
  {
    id: "etth1-ahead",
    task: "forecast",
    title: "A transformer, 48 hours ahead",
    credit: ETT,
    file: "series/ETTh1.csv",
    rows: 17_420,
    kind: "series",
    horizon: 48,
    fileSpreads: true,
  },
  {
    id: "etth1-blocks",
    task: "impute",
    title: "A transformer, gaps of a day",
    credit: ETT,
    file: "series/ETTh1.csv",
    rows: 4000,
    kind: "series",
    mask: { kind: "block", share: 0.2, length: 24 },
  },
  {
    id: "wine-points",
    task: "impute",
    title: "Wine, single cells",
    credit: "Red wine quality (Cortez and others, 2009)",
    file: "tables/wine_quality_red.csv",
    rows: 1599,
    kind: "table",
    mask: { kind: "point", share: 0.2 },
  },
  {
    id: "climate-ahead",
    task: "forecast",
    title: "Hourly climate, 24 hours ahead",
    credit: "Seattle's hourly climate normals (NOAA National Climatic Data Center)",
    file: "seattle-weather-hourly-normals.csv",
    sample: true,
    rows: 8759,
    kind: "series",
    horizon: 24,
  },
  {
    id: "shares-points",
    release: "0.1",
    task: "impute",
    title: "Share prices, single cells",
    credit: "Google's daily share prices (Yoon, Jarrett and van der Schaar, 2019; from Yahoo Finance)",
    file: "series/stock_data.csv",
    rows: 2000,
    kind: "series",
    mask: { kind: "point", share: 0.2 },
  },
  {
    id: "air-blackouts",
    release: "0.1",
    task: "impute",
    title: "Air and weather, blackouts",
    credit: "Hourly PM2.5 and weather in Beijing (Liang, Chen and others, 2015)",
    file: "series/beijing_pm25.csv",
    rows: 3000,
    kind: "series",
    mask: { kind: "blackout", share: 0.2, length: 6 },
  },
  {
    id: "housing-mar",
    release: "0.1",
    task: "impute",
    title: "Housing, gaps that follow income",
    credit: "California housing (Pace and Barry, 1997)",
    file: "tables/california_housing.csv",
    rows: 2000,
    kind: "table",
    mask: { kind: "mar", share: 0.2, column: "median_income" },
  },
  {
    id: "penguins-points",
    release: "0.1",
    task: "impute",
    title: "Penguins, single cells",
    credit: "Palmer penguins (Gorman and Palmer Station LTER)",
    file: "tables/penguins.csv",
    rows: 344,
    kind: "table",
    mask: { kind: "point", share: 0.2 },
  },
  {
    id: "adult-points",
    release: "0.1",
    task: "impute",
    title: "Census, single cells",
    credit: "UCI Adult, mostly categories (Becker and Kohavi, 1996)",
    file: "tables/adult_10k.csv",
    rows: 1500,
    kind: "table",
    mask: { kind: "point", share: 0.2 },
  },
  {
    id: "exchange-ahead",
    release: "0.1",
    task: "forecast",
    title: "Exchange rates, 30 days ahead",
    credit: "Daily rates of eight currencies (Lai, Chang, Yang and Liu, 2018)",
    file: "series/exchange_rate.csv",
    rows: 4000,
    kind: "series",
    horizon: 30,
  },
  {
    id: "co2-ahead",
    task: "forecast",
    title: "Carbon dioxide, 12 months ahead",
    credit: "Monthly CO₂ at Mauna Loa (Keeling and colleagues, Scripps CO₂ Program)",
    file: "series/mauna_loa_co2.csv",
    rows: 746,
    kind: "series",
    horizon: 12,
  },
  {
    id: "banknote-rows",
    release: "0.1",
    task: "generate",
    title: "Banknotes, new rows",
    credit: "UCI banknote authentication (Lohweg)",
    file: "tables/banknote.csv",
    rows: 1372,
    kind: "table",
  },
  {
    id: "weather-rows",
    release: "0.1",
    task: "generate",
    title: "Air and weather, a new series",
    credit: "Hourly PM2.5 and weather in Beijing (Liang, Chen and others, 2015)",
    file: "series/beijing_pm25.csv",
    rows: 3000,
    kind: "series",
  },
];
