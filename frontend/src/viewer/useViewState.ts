import { useSearchParams } from "wouter";
import { shareKey } from "../api/sharing";
import { readConditions, writeConditions } from "../selection/conditions";

/** The parts of the view that live in the address, and so survive a reload and can be shared. */
export interface ViewState {
  method: string | null;
  versus: string | null;
  colour: string | null;
  size: string | null;
  node: number | null;
  /** The selection, in the words of selection/conditions.ts. */
  where: string | null;
  /** The neighbourhoods that have been opened, in the words of neighbourhood/trail.ts. */
  around: string | null;
}

export type ChangeView = (change: Partial<ViewState>) => void;

export function useViewState(): [ViewState, ChangeView] {
  const [, setQuery] = useSearchParams();
  // The router's own copy is decoded twice, which would garble a category such as "5%ad".
  const query = new URLSearchParams(location.search);
  const node = query.get("node") ?? "";
  const view = {
    method: query.get("method"),
    versus: query.get("versus"),
    colour: query.get("colour"),
    size: query.get("size"),
    node: /^\d+$/.test(node) ? Number(node) : null,
    where: writeConditions(readConditions(query.get("where"))),
    around: query.get("around"),
  };
  function changeView(change: Partial<ViewState>) {
    const kept = Object.entries({ ...view, ...change, share: shareKey }).filter(([, value]) => value !== null);
    setQuery(new URLSearchParams(kept.map(([name, value]) => [name, String(value)])), {
      // The browser's Back button leads out of a neighbourhood.
      replace: change.around === undefined,
    });
  }
  return [view, changeView];
}
