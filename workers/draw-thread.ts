import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { createPoolMember } from "../src/engine/threads/pool-member.ts";

if (parentPort) expose(createPoolMember(), nodeEndpoint(parentPort));
