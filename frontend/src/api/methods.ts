import type { Result } from "./types";

/** As `versus`, this asks for every method that has walkers. No method can have the name. */
export const ALL_METHODS = "*";

export function racers(result: Result): string[] {
  return result.methods.filter(({ repeats }) => repeats > 0).map(({ name }) => name);
}

/** The methods on show: those asked for, as far as the result has them, or else the result's own choice. */
export function shownMethods(result: Result, method: string | null, versus: string | null): string[] {
  const known = (wanted: string | null) => result.methods.find(({ name }) => name === wanted)?.name;
  const first = known(method) ?? result.display.method;
  const others = versus === ALL_METHODS ? racers(result) : [known(versus) ?? first];
  return [...new Set([first, ...others])];
}

/** What to call a method. Its own name matters only where several with walkers are compared. */
export function methodLabel(result: Result, method: string): string {
  const [only, other] = racers(result);
  return method === only && !other ? "walkers" : method;
}
