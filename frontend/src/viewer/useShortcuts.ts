import { useEffect } from "react";
import type { Camera } from "../player/camera";
import type { Clock } from "../player/clock";

export const ZOOM_STEP = 1.5;
const PAN_STEP = 0.1;

export const SHORTCUTS = {
  "Play or pause": "Space",
  "Step back, step forward": "comma, full stop",
  Zoom: "+ and −",
  "Move the picture": "arrow keys",
  "Fit the picture": "0",
  "Find a node": "/",
  "Filter and select": "F",
  "Clear the selection": "Esc",
};

/** Keys that work wherever they do not already mean something. */
export function useShortcuts(clock: Clock, camera: Camera, onFilter: () => void, onEscape: () => void): void {
  useEffect(() => {
    const anywhere: Record<string, () => void> = {
      ",": () => clock.step(-1),
      ".": () => clock.step(1),
      "+": () => camera.zoom(ZOOM_STEP),
      "=": () => camera.zoom(ZOOM_STEP),
      "-": () => camera.zoom(1 / ZOOM_STEP),
      "0": () => camera.reset(),
      "/": () => document.getElementById("find-node")?.focus(),
      f: onFilter,
      Escape: onEscape,
    };
    const onPicture: Record<string, () => void> = {
      " ": () => clock.toggle(),
      ArrowLeft: () => camera.pan(-PAN_STEP, 0),
      ArrowRight: () => camera.pan(PAN_STEP, 0),
      ArrowUp: () => camera.pan(0, PAN_STEP),
      ArrowDown: () => camera.pan(0, -PAN_STEP),
    };
    function onKeyDown(event: KeyboardEvent) {
      const target = event.target as Element;
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (document.querySelector("dialog[open]")) return;
      if (target.closest("textarea, select, input:is([type=text], [type=search], [type=password])")) return;
      const unclaimed = target.matches(event.key === " " ? "body, .panes, [type=range]" : "body, .panes");
      const action = anywhere[event.key] ?? (unclaimed ? onPicture[event.key] : undefined);
      if (!action) return;
      event.preventDefault();
      action();
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [clock, camera, onFilter, onEscape]);
}
