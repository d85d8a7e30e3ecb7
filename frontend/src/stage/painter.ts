import type { Painter } from "../player/ground";
import { type Raster, type RasterJob, rasterise } from "../player/raster";

let prepared: Painter | null = null;

/** A worker starts only while the page's thread is idle, which it is not once a large map has arrived. */
export function preparePainter(): void {
  prepared ??= startPainter();
}

export function workerPainter(): Painter {
  const painter = prepared ?? startPainter();
  prepared = null;
  return painter;
}

/**
 * Paints in a worker, one job at a time, or on the spot if the worker cannot run. The large parts of a job are sent only
 * when they change.
 */
function startPainter(): Painter {
  const worker = new Worker(new URL("./painter.worker.ts", import.meta.url), { type: "module" });
  let sent: Partial<RasterJob> = {};
  let failed = false;
  worker.addEventListener("error", () => (failed = true));
  return {
    async paint(job) {
      if (failed) return rasterise(job);
      worker.postMessage(
        Object.fromEntries(Object.entries(job).filter(([name, part]) => part !== sent[name as keyof RasterJob])),
      );
      sent = job;
      return new Promise((resolve) => {
        worker.onmessage = ({ data }: MessageEvent<Raster>) => resolve(data);
        worker.onerror = () => resolve(rasterise(job));
      });
    },
    close: () => worker.terminate(),
  };
}
