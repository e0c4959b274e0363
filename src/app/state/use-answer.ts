import { useEffect, useRef, useState } from "react";
import { messageOf } from "../../errors.ts";
import { latestOnly } from "./latest.ts";

export interface Answered<Value> {
  value?: Value;
  error?: string;
}

/** Asks the lab again whenever `key` changes, one request at a time. The last answer stays until the next arrives. */
export function useAnswer<Value>(key: string, ask: () => Promise<Value>): Answered<Value> {
  const [answer, setAnswer] = useState<Answered<Value>>({});
  const latest = useRef(ask);
  latest.current = ask;
  const [request] = useState(() =>
    latestOnly(
      async () => setAnswer({ value: await latest.current() }),
      (error) => setAnswer({ error: messageOf(error) }),
    ),
  );
  // biome-ignore lint/correctness/useExhaustiveDependencies: the key stands for everything that `ask` reads.
  useEffect(request, [key]);
  return answer;
}
