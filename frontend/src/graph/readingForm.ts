import type { Graph, Parameter, Preview } from "../api/types";
import { formatSetting } from "../format";

/** The options that bear on this file, each with the choices that the file offers and the guess that was made. */
export function readingForm(
  options: Parameter[],
  preview: Preview,
  graph: Pick<Graph, "options" | "error_parameter">,
): Parameter[] {
  const bearing = [
    ...Object.keys({ ...preview.options, ...preview.choices, ...graph.options }),
    graph.error_parameter,
    "format",
  ];
  return options
    .filter(({ name }) => bearing.includes(name))
    .map((option) => {
      const [guess, choices] = [preview.options[option.name], preview.choices[option.name]];
      const guessed = guess != null && !(option.name in graph.options);
      return {
        ...option,
        ...(guessed && { automatic: `detected: ${formatSetting(guess)}` }),
        ...(choices?.length && { type: "choice", options: choices.map((name) => ({ name, help: "" })) }),
      };
    });
}

/** The reader names options as the terminal does. This gives them the form's labels, and leaves quoted text alone. */
export function inFormWords(sentence: string, options: Pick<Parameter, "name" | "label">[] = []): string {
  return sentence.replace(/“[^”]*”|(?<=\b(?:[Ss]et|turn) (?:\w+ or )?)\w+|\b[a-z]+_[a-z_]+\b/g, (word) => {
    const option = options.find(({ name }) => name === word);
    return option ? `“${option.label}”` : word;
  });
}
