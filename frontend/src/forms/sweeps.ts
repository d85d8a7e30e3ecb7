import type { Parameter } from "../api/types";
import { asList, type Values } from "./values";

export function isNumeric({ type }: Parameter): boolean {
  return type === "integer" || type === "real";
}

/** The parameter that holds a list of numbers, or the variation that is set: what makes a run a sweep. */
export function sweptName(parameters: Parameter[], values: Values): string | undefined {
  return parameters.find((each) =>
    each.type === "variation" ? values[each.name] : isNumeric(each) && asList(values[each.name]).join().includes(","),
  )?.name;
}

/** A list to start from: across the parameter's range where that is short, and otherwise around its present value. */
export function suggestedPoints(parameter: Parameter, present: unknown): string {
  const { type, minimum, maximum } = parameter;
  const [least, most] = [minimum ?? -Infinity, maximum ?? Infinity];
  const middle = Number(asList(present ?? parameter.default)[0]);
  let points = [0.25, 0.5, 1, 2, 4].map((factor) => factor * (middle || Math.max(4, 4 * least)));
  if (most - least <= 2 && !(middle > 0 && middle < most / 4)) {
    points = [0.2, 0.35, 0.5, 0.65, 0.8].map((share) => least + share * (most - least));
  }
  const rounded = points.map((point) => (type === "integer" ? Math.round(point) : Number(point.toPrecision(3))));
  const allowed = (point: number) =>
    (parameter.exclusive_minimum ? point > least : point >= least) &&
    (parameter.exclusive_maximum ? point < most : point <= most);
  return [...new Set(rounded.filter(allowed))].join(", ");
}
