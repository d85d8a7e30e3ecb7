import { type RasterJob, rasterise } from "../player/raster";

const job = {} as RasterJob;

onmessage = ({ data }: MessageEvent<Partial<RasterJob>>) => {
  const raster = rasterise(Object.assign(job, data));
  postMessage(raster, { transfer: [raster.image.data.buffer] });
};
