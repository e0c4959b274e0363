import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { createDrawer } from "../src/engine/drawer.ts";

if (parentPort) expose(createDrawer(), nodeEndpoint(parentPort));
