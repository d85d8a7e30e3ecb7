import type { Parameter, Question, Values } from "../api/types";

export type { Values };

export function isBlank(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isBlank);
  return value == null || value === "";
}

/** The parameters as one question shows them: without those it hides, and insisting on those it needs. */
export function askedBy(question: Question, parameters: Parameter[]): Parameter[] {
  return parameters
    .filter(({ name }) => !question.hides.includes(name))
    .map((each) => (question.needs.includes(each.name) ? { ...each, required: true, advanced: false } : each));
}

/** The values to send. Text that is no number goes as it is: the server reads it as a list, or says what is wrong. */
export function submitted(parameters: Parameter[], values: Values): Values {
  const sent: Values = {};
  for (const { name, type } of parameters) {
    const value = values[name];
    if (isBlank(value)) continue;
    if (type === "range") sent[name] = (value as unknown[]).map(asNumber);
    else sent[name] = type === "integer" || type === "real" ? asNumber(value) : value;
  }
  return sent;
}

/** The first parameter that is required, has no default and was left blank. */
export function firstMissing(parameters: Parameter[], values: Values): Parameter | undefined {
  return parameters.find((each) => each.required && isBlank(values[each.name] ?? each.default));
}

/** The list with the item added, or without it if it was there. */
export function toggled(list: unknown, item: string): string[] {
  const items = asList(list);
  return items.includes(item) ? items.filter((each) => each !== item) : [...items, item];
}

export function asList(value: unknown): string[] {
  return isBlank(value) ? [] : [value].flat().map(String);
}

function asNumber(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const text = value.trim().replaceAll("−", "-");
  return text !== "" && Number.isFinite(Number(text)) ? Number(text) : text;
}
