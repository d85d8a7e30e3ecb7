import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// The folders and files of src/, from the top down. Each may import only from the rows below its own.
const LAYERS = [
  ["home", "workspace", "replay"],
  ["neighbourhood"],
  ["results", "viewer"],
  ["graph"],
  ["questions", "saving", "selection", "shell"],
  ["stage", "accounts", "charts", "forms"],
  ["ui"],
  ["theme", "addresses"],
  ["api"],
  ["player"],
  ["format"],
  ["numbers", "observable"],
];
// An HTML report carries these inside itself, so they use no library and never ask the server.
const STANDALONE = ["replay", "player", "format", "numbers", "observable"];

function importRules(name, depth) {
  const standalone = STANDALONE.includes(name);
  const below = LAYERS.slice(depth + 1).flat();
  const allowed = standalone ? below.filter((each) => STANDALONE.includes(each)) : below;
  const message = `${name} may import only from: ${allowed.join(", ")}. See LAYERS in eslint.config.js.`;
  const forbid = (files, parent) => ({
    files,
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            // The generated schema holds only types, so any layer may use it.
            { regex: `^${parent}/(?!(${allowed.join("|")})(/|$)|api/schema$|.*[.]json$)`, message },
            ...(standalone ? [{ regex: "^(?!\\.|vitest$)", message: `${name} also runs without libraries.` }] : []),
          ],
        },
      ],
    },
  });
  return [forbid([`src/${name}/**`], "\\.\\."), forbid([`src/${name}.ts`], "\\.")];
}

export default defineConfig(
  { ignores: ["src/api/schema.d.ts"] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ["*.js"], languageOptions: { globals: { process: "readonly" } } },
  {
    files: ["src/**"],
    plugins: { "react-hooks": hooks },
    rules: {
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": "error",
      // Parallel arrays are read by an index that is known to be in range.
      "@typescript-eslint/no-non-null-assertion": "off",
      "no-restricted-syntax": [
        "error",
        {
          selector:
            ":matches(Identifier, JSXIdentifier)[name=/^(dangerouslySetInner|inner|outer|insertAdjacent)HTML$/]",
          message: "Names come from users' files and must stay text.",
        },
      ],
    },
  },
  LAYERS.flatMap((layer, depth) => layer.map((name) => importRules(name, depth))),
);
