import { useNode } from "../api/graphs";
import type { ColumnScope } from "../api/maps";
import { useNodeResult } from "../api/runs";
import type { Result } from "../api/types";
import { formatNumber } from "../format";
import type { Look } from "../player/look";
import type { Picture } from "../player/picture";
import { Facts } from "../ui/Facts";
import { useDebounced } from "../ui/useDebounced";

const MOST_VALUES = 6;
const MOST_NEIGHBOURS = 6;
// The pointer passes over many nodes on its way to one.
const REST_MS = 60;

interface Props {
  scope: ColumnScope;
  result?: Result;
  picture: Picture;
  look: Look;
  node: number;
}

/** A node's values, those in the picture first, and its strongest neighbours. */
export function NodeTip({ scope, result, picture, look, node }: Props) {
  const asked = useDebounced(node, REST_MS);
  const known = useNode(scope.graph, asked).data;
  const found = useNodeResult(scope.run, asked).data;
  if (known?.node !== node) return <strong>{picture.details.nameOf(node) ?? "…"}</strong>;

  const results = found?.node === node ? { ...found.values, ...found.methods[scope.method!] } : {};
  const terms = result?.terms ?? {};
  const pictured = [look.colouring?.label, look.sizing(false).key?.label];
  const facts = Object.entries<unknown>({
    ...Object.fromEntries(
      Object.entries(results).flatMap(([name, value]) => (terms[name] ? [[terms[name].label, value]] : [])),
    ),
    ...known.values,
    Degree: picture.degrees[node],
  })
    .filter(([, value]) => value !== null && value !== known.name)
    .sort(([a], [b]) => Number(pictured.includes(b)) - Number(pictured.includes(a)));
  const names = known.neighbours.nodes.slice(0, MOST_NEIGHBOURS).map(({ name }) => name);
  const more = known.neighbours.total - names.length;
  return (
    <>
      <strong>{known.name}</strong>
      <Facts facts={facts.slice(0, MOST_VALUES)} />
      {names.length > 0 && (
        <p className="hint">
          {known.incoming ? "Leads to" : "Neighbours"}: {names.join(", ")}
          {more > 0 && ` and ${formatNumber(more)} more`}
        </p>
      )}
    </>
  );
}
