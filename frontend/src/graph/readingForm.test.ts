import { expect, test } from "vitest";
import { inFormWords } from "./readingForm";

const options = [
  { name: "weight_column", label: "Weight column" },
  { name: "nodes_id_column", label: "Node table: id column" },
  { name: "header", label: "Header" },
  { name: "format", label: "Format" },
];

test.each([
  ["Choose another weight_column, or set format to sif.", "Choose another “Weight column”, or set “Format” to sif."],
  ["Set nodes_id_column, or turn header on.", "Set “Node table: id column”, or turn “Header” on."],
  ["The format has a column “weight_column”.", "The format has a column “weight_column”."],
])("%s", (sentence, worded) => expect(inFormWords(sentence, options)).toBe(worded));
