import { rampColour } from "../player/palette";
import { usePalette } from "../theme";

// prettier-ignore
const NODES = [[10, 62], [48, 24], [62, 84], [104, 50], [142, 14], [152, 88], [196, 52], [236, 92], [246, 18], [288, 56], [334, 22], [328, 90], [370, 58]] as const;
// prettier-ignore
const EDGES = [[0, 1], [0, 2], [1, 2], [1, 3], [1, 4], [2, 3], [2, 5], [3, 4], [3, 5], [3, 6], [4, 6], [4, 8], [5, 6], [5, 7], [6, 7], [6, 8], [6, 9], [7, 9], [7, 11], [8, 9], [8, 10], [9, 10], [9, 11], [10, 12], [11, 12]];
const WALK = [0, 1, 3, 5, 6, 8, 9];

/** A still picture of a walk. */
export function WalkDrawing() {
  const { ramp, edge, node, moves } = usePalette();
  const through = (nodes: number[]) => `M${nodes.map((each) => NODES[each]).join("L")}`;
  return (
    <svg className="doodle" viewBox="0 0 380 104" fill="none" aria-hidden>
      <path d={EDGES.map(through).join("")} stroke={edge} opacity={0.3} />
      {WALK.slice(1).map((to, step) => (
        <path key={to} d={through([WALK[step]!, to])} stroke={moves[0]} strokeWidth={2.5} opacity={(step + 1) / 6} />
      ))}
      {NODES.map(([x, y], each) => {
        const heat = WALK.indexOf(each) / (WALK.length - 1);
        return (
          <circle
            key={each}
            cx={x}
            cy={y}
            r={heat < 0 ? 4 : 5 + 3 * heat}
            fill={heat < 0 ? node : rampColour(ramp, heat)}
          />
        );
      })}
    </svg>
  );
}
