import { Component, type ReactNode } from "react";
import { Notice } from "../ui/Notice";
import { Page } from "./Page";

export function ErrorPage({ message, children }: { message: string; children?: ReactNode }) {
  return (
    <Page>
      <main className="sheet narrow">
        <div className="stack">
          <Notice tone="problem">{message}</Notice>
          {children}
          <a href="/">Back to the start</a>
        </div>
      </main>
    </Page>
  );
}

/** Says so when the page itself fails, where React would leave it blank. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { fault: Error | null }> {
  state = { fault: null as Error | null };

  static getDerivedStateFromError(fault: Error) {
    return { fault };
  }

  render() {
    const { fault } = this.state;
    if (!fault) return this.props.children;
    return <ErrorPage message={`The page ran into a fault, and nothing stored is harmed. ${fault.message}`} />;
  }
}
