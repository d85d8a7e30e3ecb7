/** How a walker came to a node. The numbers are those of `Move` in sampler_core/results/trace.py. */
export const Move = { start: 0, step: 1, jump: 2, restart: 3, stay: 4, relocate: 5, descend: 6, halt: 7 } as const;

export type Head = "disc" | "square" | "diamond" | "triangle" | "ring" | "cross";

/** Kinds of move differ in line and head as well as colour, which a walker's group may take over. */
export interface MoveStyle {
  label: string;
  head: Head;
  /** Which of the palette's `moves` colours it. */
  colour: number;
  /** How far the path bows, as a share of its length. Null for a move that goes nowhere. */
  bow: number | null;
  dash: number[];
  width: number;
}

const STEP: MoveStyle = { label: "Step along an edge", head: "disc", colour: 0, bow: 0, dash: [], width: 1 };

const STYLES: Record<number, MoveStyle> = {
  [Move.start]: { ...STEP, label: "Start", bow: null },
  [Move.step]: STEP,
  [Move.jump]: { label: "Jump at random", head: "diamond", colour: 1, bow: 0.3, dash: [7, 5], width: 0.8 },
  [Move.restart]: { label: "Restart at its source", head: "ring", colour: 2, bow: -0.22, dash: [1, 5], width: 0.9 },
  [Move.stay]: { ...STEP, label: "Stay: no move this turn", head: "ring", bow: null },
  [Move.relocate]: {
    label: "Relocate into the history",
    head: "square",
    colour: 3,
    bow: 0.45,
    dash: [10, 4, 1, 4],
    width: 0.7,
  },
  [Move.descend]: { label: "Descend greedily", head: "triangle", colour: 2, bow: 0, dash: [], width: 1.7 },
  [Move.halt]: { ...STEP, label: "Stop", head: "cross", bow: null },
};

export function moveStyle(move: number): MoveStyle {
  return STYLES[move] ?? STEP;
}
