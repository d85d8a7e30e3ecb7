import { useSyncExternalStore } from "react";
import type { Clock } from "../player/clock";

/** One plain value read from the clock. The component renders again only when that value changes, not every frame. */
export function useClock<Value extends number | boolean | string>(clock: Clock, read: (clock: Clock) => Value): Value {
  return useSyncExternalStore(clock.subscribe, () => read(clock));
}
