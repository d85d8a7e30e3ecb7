import type { Camera } from "./camera";
import type { Screen } from "./screen";

/** Dragging, pinching, the wheel and a double click move the camera, until `signal` says to stop. */
export function followGestures(element: HTMLElement, camera: Camera, screen: () => Screen | null, signal: AbortSignal) {
  const pointers = new Map<number, PointerEvent>();
  const listen = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    act: (event: HTMLElementEventMap[Name]) => void,
  ) => element.addEventListener(name, act, { signal, passive: false });

  function zoomAt({ clientX, clientY }: MouseEvent, factor: number): void {
    const { left, top } = element.getBoundingClientRect();
    camera.zoom(factor, screen()?.pointAt(clientX - left, clientY - top));
  }

  element.style.touchAction = "none";
  listen("pointerdown", (event) => {
    if (event.button !== 0) return;
    pointers.set(event.pointerId, event);
    element.setPointerCapture(event.pointerId);
  });
  listen("lostpointercapture", ({ pointerId }) => pointers.delete(pointerId));
  listen("pointermove", (now) => {
    const [before, scale] = [pointers.get(now.pointerId), screen()?.projection.scale];
    if (!before || !scale) return;
    pointers.set(now.pointerId, now);
    const other = [...pointers.values()].find((each) => each !== now);
    if (other) {
      const apart = ({ clientX, clientY }: PointerEvent) =>
        Math.hypot(clientX - other.clientX, clientY - other.clientY);
      return zoomAt(other, (apart(now) + 1) / (apart(before) + 1));
    }
    const { x, y } = camera.view;
    camera.move({ x: x - (now.clientX - before.clientX) / scale, y: y + (now.clientY - before.clientY) / scale });
  });
  listen("dblclick", (event) => zoomAt(event, 2));
  listen("wheel", (event) => {
    event.preventDefault();
    // A wheel that counts in lines, and a pinch on a trackpad, give small numbers.
    zoomAt(event, Math.exp(-event.deltaY / (event.deltaMode ? 12 : event.ctrlKey ? 100 : 300)));
  });
}
