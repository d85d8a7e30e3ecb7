import { useQuery } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { columnQuery, type ColumnScope } from "../api/maps";
import type { Camera } from "../player/camera";
import { boxAround, closeRatio, type Picture } from "../player/picture";

const LARGEST_SHARE = 0.1;
const FEWEST_IN_VIEW = 100;

/**
 * An answer that colours only a few nodes, such as one group, would be lost on the whole map. So the view goes there
 * once, unless it is on a selected node.
 */
export function useFramedAnswer(
  camera: Camera,
  picture: Picture,
  scope: ColumnScope,
  colour: string | undefined,
  onNode: boolean,
) {
  const { data, isPlaceholderData } = useQuery(columnQuery(scope, colour));
  const column = isPlaceholderData ? undefined : data;
  const framed = useRef<{ run?: string; picture?: Picture }>({});
  useEffect(() => {
    if (column?.legend.kind !== "swatches" || !column.legend.gaps) return;
    if (framed.current.run === scope.run && framed.current.picture === picture) return;
    framed.current = { run: scope.run, picture };
    if (onNode) return;
    const nodes: number[] = [];
    for (let node = 0; node < picture.count; node++) if (column.values[node]! >= 0) nodes.push(node);
    if (nodes.length && nodes.length <= LARGEST_SHARE * picture.count)
      camera.frame(boxAround(picture, nodes), closeRatio(picture, nodes[0]!, FEWEST_IN_VIEW));
  }, [camera, picture, scope.run, column, onNode]);
}
