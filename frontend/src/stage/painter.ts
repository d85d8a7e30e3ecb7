import type { Painter } from "../player/ground";
import type { Raster, RasterJob } from "../player/raster";

/** Paints in a worker, one job at a time. The large parts of a job are sent only when they change. */
export function workerPainter(): Painter {
  const worker = new Worker(new URL("./painter.worker.ts", import.meta.url), { type: "module" });
  let sent: Partial<RasterJob> = {};
  return {
    paint(job) {
      worker.postMessage(
        Object.fromEntries(Object.entries(job).filter(([name, part]) => part !== sent[name as keyof RasterJob])),
      );
      sent = job;
      return new Promise((resolve, reject) => {
        worker.onmessage = ({ data }: MessageEvent<Raster>) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(`The map could not be painted. ${message ?? ""}`));
      });
    },
    close: () => worker.terminate(),
  };
}
