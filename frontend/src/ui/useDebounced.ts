import { useEffect, useState } from "react";

/** The value, once it has stopped changing. */
export function useDebounced<Value>(value: Value, milliseconds = 150, atFirst = value): Value {
  const [settled, setSettled] = useState(atFirst);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value, milliseconds]);
  return settled;
}
