import { type RefObject, useMemo, useState } from "react";
import type { ColumnScope } from "../api/maps";
import { useSelection } from "../api/selections";
import type { Camera } from "../player/camera";
import { sizeOf } from "../player/layer";
import { isSelected } from "../player/look";
import { boxAround, closeRatio, type Picture } from "../player/picture";
import { boxInView } from "../player/screen";
import { type Condition, lassoOf, readConditions, withLasso, writeConditions } from "../selection/conditions";
import type { ChangeView } from "./useViewState";

interface Setting {
  scope: ColumnScope;
  picture: Picture;
  camera: Camera;
  panes: RefObject<HTMLElement | null>;
  where: string | null;
  changeView: ChangeView;
}

/** The selection in the address, and the ways to change it on the picture. */
export function useSelecting({ scope, picture, camera, panes, where, changeView }: Setting) {
  const conditions = useMemo(() => readConditions(where), [where]);
  const { selection, error } = useSelection(scope, where);
  const [open, setOpen] = useState(conditions.length > 0);
  const [drawing, setDrawing] = useState(false);
  const onChange = (changed: Condition[]) => changeView({ where: writeConditions(changed) });

  function onLasso(corners: number[]) {
    onChange(withLasso(conditions, corners));
    setDrawing(false);
  }

  function takeView() {
    const { left, right, bottom, top } = boxInView(
      picture,
      camera.view,
      sizeOf(panes.current!.querySelector(".stage")!),
    );
    onLasso([left, bottom, right, bottom, right, top, left, top]);
  }

  function onZoom() {
    const nodes = new Uint32Array(picture.count)
      .map((_, node) => node)
      .filter((node) => isSelected(selection!.bits, node));
    camera.frame(boxAround(picture, nodes), closeRatio(picture, nodes[0]!));
  }

  return {
    open,
    toggle: () => setOpen(!open),
    selection,
    corners: lassoOf(conditions),
    onLasso: open && drawing ? onLasso : undefined,
    stopDrawing: () => setDrawing(false),
    lasso: { drawing, toggle: () => setDrawing(!drawing), takeView },
    panel: { conditions, onChange, error, onZoom, count: selection?.count, total: picture.count },
  };
}
