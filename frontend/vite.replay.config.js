import { defineConfig } from "vite";

// The player that an HTML report holds inside itself: one small script, without React or sigma.
export default defineConfig({
  publicDir: false,
  build: {
    outDir: "../sampler_core/reports/assets",
    emptyOutDir: false,
    reportCompressedSize: false,
    lib: { entry: "src/replay/main.ts", name: "replay", formats: ["iife"], fileName: () => "replay.js" },
  },
});
