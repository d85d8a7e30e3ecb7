import { defineConfig } from "vite";

export default defineConfig({
  build: {
    outDir: "../webapp/explorer",
    emptyOutDir: true,
    // The bundled libraries ask that their notices go with them.
    license: { fileName: "licences.txt" },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 800,
    // Libraries mark modules with "use client", which means nothing without server components.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
  // `WALKSCOPE_URL=http://127.0.0.1:PORT npm run dev` edits the page live against a running server.
  server: { proxy: { "/api": process.env.WALKSCOPE_URL ?? "http://127.0.0.1:8765" } },
  test: { isolate: false, maxWorkers: 1 },
});
