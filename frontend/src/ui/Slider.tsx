import type { ComponentProps, CSSProperties } from "react";

/** From 0 to `max`. */
export function Slider(props: ComponentProps<"input"> & { value: number; max: number }) {
  const style = { "--filled": `${(100 * props.value) / props.max}%` } as CSSProperties;
  return <input type="range" style={style} {...props} />;
}
