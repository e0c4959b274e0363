import { expose } from "comlink";
import { exampleG, exampleShift } from "../src/models/mice/examples.ts";

expose({ exampleG, exampleShift });
