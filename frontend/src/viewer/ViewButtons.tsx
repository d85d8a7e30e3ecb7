import { Keyboard, Maximize2, Minimize2, Minus, Plus, Scan } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Camera } from "../player/camera";
import { Dialog } from "../ui/Dialog";
import { Facts } from "../ui/Facts";
import { IconButton } from "../ui/IconButton";
import { SHORTCUTS, ZOOM_STEP } from "./useShortcuts";

interface Props {
  camera: Camera;
  presenting: boolean;
  onPresenting: (presenting: boolean) => void;
  /** More buttons. */
  children?: ReactNode;
}

export function ViewButtons({ camera, presenting, onPresenting, children }: Props) {
  const [helping, setHelping] = useState(false);
  return (
    <div className="zoom">
      <IconButton icon={Plus} label="Zoom in" onClick={() => camera.zoom(ZOOM_STEP)} />
      <IconButton icon={Minus} label="Zoom out" onClick={() => camera.zoom(1 / ZOOM_STEP)} />
      <IconButton icon={Scan} label="Fit the picture" onClick={() => camera.reset()} />
      <hr />
      {children}
      {children && <hr />}
      <IconButton
        icon={presenting ? Minimize2 : Maximize2}
        label={presenting ? "Show the side panels" : "Hide the side panels"}
        onClick={() => onPresenting(!presenting)}
      />
      <IconButton icon={Keyboard} label="Keyboard shortcuts" onClick={() => setHelping(true)} />
      {helping && (
        <Dialog title="Keyboard shortcuts" onClose={() => setHelping(false)}>
          <Facts facts={Object.entries(SHORTCUTS)} />
        </Dialog>
      )}
    </div>
  );
}
