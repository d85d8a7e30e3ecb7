import type { Scene } from "../api/types";
import { formatNumber } from "../format";
import type { Look } from "../player/look";
import { neighbours } from "../player/picture";
import { Facts } from "../ui/Facts";
import { colourChoices } from "./lookOptions";

const MOST_VALUES = 6;
const MOST_NEIGHBOURS = 6;

interface Props {
  scene: Scene;
  method: string | null;
  look: Look;
  node: number;
}

/** A drawn node's values, those in the picture first, and its best-connected drawn neighbours. */
export function NodeTip({ scene, method, look, node }: Props) {
  const { label: labels, degree } = scene.nodes;
  const pictured = [look.colouring?.key.label, look.finalSizing.key?.label];
  const facts = colourChoices(scene, method)
    .filter(({ values }) => values[node] !== null)
    .sort((a, b) => Number(pictured.includes(b.label)) - Number(pictured.includes(a.label)))
    .slice(0, MOST_VALUES)
    .map(({ label, kind, values, categories }): [string, unknown] => [
      label,
      kind === "category" ? categories[values[node]!] : values[node],
    ]);
  const around = neighbours(scene.edges, node).sort((a, b) => degree[b]! - degree[a]!);
  const names = around.slice(0, MOST_NEIGHBOURS).map((other) => labels[other]);
  const more = around.length - names.length;
  return (
    <>
      <strong>{labels[node]}</strong>
      <Facts facts={facts} />
      {names.length > 0 && (
        <p className="hint">
          {scene.whole ? "Neighbours" : "Drawn neighbours"}: {names.join(", ")}
          {more > 0 && ` and ${formatNumber(more)} more`}
        </p>
      )}
    </>
  );
}
