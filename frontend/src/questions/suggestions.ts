import type { components } from "../api/schema";
import type { Values } from "../forms/values";

export type Suggestion = components["schemas"]["Suggestion"];

/** Changes to a form, with the presets that they call for. Those that they no longer call for are taken back. */
export function withSuggested(suggestions: Suggestion[], values: Values, changes: Values): Values {
  const fitting = (held: Values) =>
    suggestions.filter(({ when }) =>
      Object.entries(when).every(([name, value]) => JSON.stringify(held[name]) === JSON.stringify(value)),
    );
  const [before, after] = [fitting(values), fitting({ ...values, ...changes })];
  const dropped = before.filter((each) => !after.includes(each)).flatMap(({ preset }) => Object.keys(preset));
  const added = after.filter((each) => !before.includes(each)).flatMap(({ preset }) => Object.entries(preset));
  return { ...Object.fromEntries([...dropped.map((name) => [name, undefined] as const), ...added]), ...changes };
}
