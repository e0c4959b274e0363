import { useEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";

/** Follows a value in a task of its own, so that many pictures that follow one value do not add up to a stall. */
export function useInTurn<Value>(value: Value): Value {
  const [shown, setShown] = useState(value);
  const latest = useRef({ value, due: false });
  latest.current.value = value;
  useEffect(() => {
    const own = latest.current;
    if (own.due || value === shown) return;
    own.due = true;
    setTimeout(() => {
      own.due = false;
      flushSync(() => setShown(own.value));
    });
  });
  return shown;
}
