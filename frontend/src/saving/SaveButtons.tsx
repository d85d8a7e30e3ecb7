import { useMutation } from "@tanstack/react-query";
import { ImageDown, Video } from "lucide-react";
import { type RefObject, useEffect, useRef, useState } from "react";
import { save } from "../api/transfers";
import { formatNumber } from "../format";
import type { StageState } from "../stage/stageState";
import { Dialog } from "../ui/Dialog";
import { IconButton } from "../ui/IconButton";
import { Problem } from "../ui/Notice";
import { Working } from "../ui/Working";
import { OffscreenStage } from "./offscreenStage";

const PICTURE_PIXELS = 2400;
const VIDEO_PIXELS = 1440;
const LONGEST_VIDEO_SECONDS = 60;

interface Props {
  name: string;
  show: StageState;
  panes: RefObject<HTMLElement | null>;
}

/** Save the view as a picture, and the walk as a video. */
export function SaveButtons(props: Props) {
  const { name, show } = props;
  const [filming, setFilming] = useState(false);
  const saving = useMutation({
    mutationFn: () =>
      offscreen(props, PICTURE_PIXELS, async (copy) => {
        copy.draw(show.clock.time);
        const content = await new Promise<Blob | null>((resolve) => copy.canvas.toBlob(resolve));
        if (!content) throw new Error("The browser could not make the picture.");
        save(content, `${name}.png`);
      }),
  });
  return (
    <>
      <IconButton icon={ImageDown} label="Save the view as PNG" onClick={() => saving.mutate()} />
      {show.views.some(({ trace }) => trace) && (
        <IconButton
          icon={Video}
          label="Save the walk as a video"
          onClick={() => {
            show.clock.pause();
            setFilming(true);
          }}
        />
      )}
      {filming && <VideoDialog {...props} onClose={() => setFilming(false)} />}
      {saving.error && (
        <Dialog title="The picture was not saved" onClose={saving.reset}>
          <Problem error={saving.error} />
        </Dialog>
      )}
    </>
  );
}

function VideoDialog({ onClose, ...props }: Props & { onClose: () => void }) {
  const { time, duration, finished, ticksASecond, speed } = props.show.clock;
  const [fromHere, setFromHere] = useState(false);
  const [progress, setProgress] = useState(0);
  const stopping = useRef<AbortController>(null);
  useEffect(() => () => stopping.current?.abort(), []);
  const from = fromHere ? time : 0;
  const to = Math.min(duration, from + LONGEST_VIDEO_SECONDS * ticksASecond);
  const seconds = (to - from) / ticksASecond;
  const filming = useMutation({
    async mutationFn() {
      const { signal } = (stopping.current = new AbortController());
      // The encoder is large, and is fetched only by those who use it.
      const { film } = await import("./video");
      const take = { from, to, seconds, signal, onProgress: setProgress };
      const { content, extension } = await offscreen(props, VIDEO_PIXELS, (copy) => film(copy, take));
      save(content, props.name + extension);
    },
    onSuccess: onClose,
  });
  return (
    <Dialog title="Save the walk as a video" onClose={onClose}>
      <p>
        Moves {formatNumber(Math.floor(from))} to {formatNumber(Math.floor(to))} of {formatNumber(duration)}, at {speed}
        × speed: about {Math.ceil(seconds)} s.
      </p>
      <p className="hint">
        The video has this view’s methods, zoom, colours and theme, and lasts a minute at most. The timeline’s speed
        sets its pace.
      </p>
      {time > 0 && !finished && !filming.isPending && (
        <label className="option">
          <input type="checkbox" checked={fromHere} onChange={(event) => setFromHere(event.target.checked)} />
          Begin where the clock stands
        </label>
      )}
      <Problem error={filming.error} />
      {filming.isPending ? (
        <Working label="Drawing the frames" progress={progress} onCancel={onClose} />
      ) : (
        <button className="button primary" onClick={() => filming.mutate()}>
          Save the video
        </button>
      )}
    </Dialog>
  );
}

async function offscreen<Made>({ show, panes }: Props, pixels: number, work: (copy: OffscreenStage) => Promise<Made>) {
  const copy = new OffscreenStage(show, panes.current!, pixels);
  try {
    return await work(copy);
  } finally {
    copy.close();
  }
}
