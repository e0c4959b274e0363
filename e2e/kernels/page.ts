import { wrap } from "comlink";

Object.assign(window, { checks: wrap(new Worker(new URL("./worker.ts", import.meta.url), { type: "module" })) });
