import { useState } from "react";

/** State that starts afresh with each run. */
export function useStatePerRun<Value>(runId: string | undefined, initial: Value): [Value, (value: Value) => void] {
  const [state, setState] = useState({ runId, value: initial });
  return [state.runId === runId ? state.value : initial, (value) => setState({ runId, value })];
}
