import { expect, test } from "vitest";
import { inFormWords } from "./readingForm";

const options = [
  { name: "weight_column", label: "Weight column" },
  { name: "format", label: "Format" },
];

test.each([
  ["Choose another weight_column, or set format to sif.", "Choose another “Weight column”, or set “Format” to sif."],
  ["The format has a column “weight_column”.", "The format has a column “weight_column”."],
])("%s", (sentence, worded) => expect(inFormWords(sentence, options)).toBe(worded));
