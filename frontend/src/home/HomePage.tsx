import { Page } from "../shell/Page";
import { WalkDrawing } from "../ui/WalkDrawing";
import { Examples } from "./Examples";
import { NewGraph } from "./NewGraph";
import { StoredGraphs } from "./StoredGraphs";

export function HomePage() {
  return (
    <Page>
      <main className="sheet">
        <div className="hero">
          <div className="stack">
            <h1>Ask your graph a question. Watch the walk that answers it.</h1>
            <p>
              Random walkers rank, cluster, search and sample a network, and every answer says how far it can be
              trusted.
            </p>
            <WalkDrawing />
          </div>
          <NewGraph />
        </div>
        <StoredGraphs />
        <Examples />
      </main>
    </Page>
  );
}
