import "@fontsource-variable/inter/wght.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { Route, Switch } from "wouter";
import { LoginGate } from "./shell/LoginGate";
import { cache } from "./api/client";
import { type GraphAddress, GraphPage } from "./workspace/GraphPage";
import { HomePage } from "./home/HomePage";
import { ErrorPage, ErrorBoundary } from "./shell/ErrorPage";
import "./styles/base.css";
import "./styles/buttons.css";
import "./styles/forms.css";
import "./styles/content.css";
import "./styles/charts.css";
import "./styles/stage.css";
import "./player/legend.css";
import "./styles/timeline.css";
import "./styles/selection.css";
import "./styles/home.css";
import "./styles/pages.css";
import "./styles/workspace.css";
import "./styles/results.css";
import "./styles/neighbourhood.css";

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <QueryClientProvider client={cache}>
      <ErrorBoundary>
        <LoginGate>
          <Switch>
            <Route path="/" component={HomePage} />
            <Route<GraphAddress> path="/graphs/:id/:section?/:runId?">
              {(address) => <GraphPage key={address.id} {...address} />}
            </Route>
            <Route>
              <ErrorPage message="There is no page at this address." />
            </Route>
          </Switch>
        </LoginGate>
      </ErrorBoundary>
    </QueryClientProvider>
  </StrictMode>,
);
