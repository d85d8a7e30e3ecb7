import type { ComponentProps } from "react";

export interface Selection {
  selected: number | null;
  onSelect: (node: number) => void;
}

/** A row about one node. It holds a button for the keyboard, whose click reaches the row as any other does. */
export function NodeRow({
  node,
  selected,
  onSelect,
  ...rest
}: Selection & { node: number } & Pick<ComponentProps<"tr">, "children" | "style">) {
  return <tr className="selectable" aria-current={node === selected} onClick={() => onSelect(node)} {...rest} />;
}
