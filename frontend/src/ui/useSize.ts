import { type RefCallback, useCallback, useState } from "react";
import { type Size, sizeOf } from "../player/layer";

/** An element's size, once known, and the `ref` to give that element. */
export function useSize(): [Size | null, RefCallback<HTMLElement>] {
  const [size, setSize] = useState<Size | null>(null);
  const measure = useCallback((element: HTMLElement | null) => {
    if (!element) return;
    setSize(sizeOf(element));
    const resizing = new ResizeObserver(() => setSize(sizeOf(element)));
    resizing.observe(element);
    return () => resizing.disconnect();
  }, []);
  return [size, measure];
}
