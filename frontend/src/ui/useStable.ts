import { replaceEqualDeep } from "@tanstack/react-query";
import { useRef } from "react";

/** The same object for as long as its content is the same, so that costly work that depends on it is not repeated. */
export function useStable<Value>(value: Value): Value {
  const kept = useRef({ given: value, stable: value });
  if (kept.current.given !== value)
    kept.current = { given: value, stable: replaceEqualDeep(kept.current.stable, value) };
  return kept.current.stable;
}
