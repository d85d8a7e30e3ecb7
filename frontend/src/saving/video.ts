import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from "mediabunny";
import type { OffscreenStage } from "./offscreenStage";

const FRAMES_A_SECOND = 30;
const SECONDS_ON_THE_ANSWER = 2;

export interface Take {
  /** The ticks that it runs between, and how long that lasts. */
  from: number;
  to: number;
  seconds: number;
  onProgress: (share: number) => void;
  signal: AbortSignal;
}

/** Frame by frame, so a slow machine takes longer and drops nothing. MP4 where the browser can, since slides take it. */
export async function film(stage: OffscreenStage, { from, to, seconds, onProgress, signal }: Take) {
  const { width, height } = stage.canvas;
  const codec = await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width, height });
  if (!codec) throw new Error("This browser cannot make videos here. It needs WebCodecs, and HTTPS or localhost.");
  const format = codec === "avc" ? new Mp4OutputFormat() : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(stage.canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate: FRAMES_A_SECOND });
  await output.start();
  try {
    const frames = Math.max(1, Math.round(seconds * FRAMES_A_SECOND));
    for (let frame = 0; frame < frames; frame++) {
      signal.throwIfAborted();
      stage.draw(from + ((to - from) * frame) / frames);
      await source.add(frame / FRAMES_A_SECOND, 1 / FRAMES_A_SECOND);
      onProgress(frame / frames);
    }
    stage.draw(to);
    // Some players end at the last frame's start, so the still is made of several.
    for (let half = 0; half < 2 * SECONDS_ON_THE_ANSWER; half++) {
      await source.add(frames / FRAMES_A_SECOND + half / 2, 1 / 2);
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return { content: new Blob([output.target.buffer!], { type: format.mimeType }), extension: format.fileExtension };
}
