import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { Link, useLocation } from "wouter";
import { graphAddress, readingAddress } from "../addresses";
import { useReadingOptions } from "../api/catalogue";
import { failureOf } from "../api/client";
import { readAgain, usePreview } from "../api/graphs";
import type { Graph, Preview } from "../api/types";
import { Fields } from "../forms/Fields";
import { submitted, type Values } from "../forms/values";
import { Notes, Notice, Problem } from "../ui/Notice";
import { Page } from "../shell/Page";
import { describeGraph } from "./describe";
import { inFormWords, readingForm } from "./readingForm";

/** How a file was read, or why it could not be, and the means to read it another way. */
export function ReadingPage({ graph, onExplore }: { graph: Graph; onExplore: () => void }) {
  const [, navigate] = useLocation();
  const options = useReadingOptions();
  const preview = usePreview(graph.id);
  const [values, setValues] = useState<Values>(graph.options);
  const again = useMutation({
    mutationFn: (chosen: Values) => readAgain(graph.id, submitted(options.data!, chosen)),
    onSuccess: ({ id }) => navigate(readingAddress(id)),
  });
  const done = graph.status === "done";
  const changed = values !== graph.options;
  const failure = failureOf(graph);
  const unread = failure?.parameter === "nodes" ? "The node table" : graph.file;
  const worded = (sentence: string) => inFormWords(sentence, options.data);
  const form = options.data && preview.data && readingForm(options.data, preview.data, graph);
  return (
    <Page title={graph.name}>
      <main className="sheet">
        <section className="stack">
          <div className="row">
            <div className="grow">
              <h2 className="title">{done ? `How ${graph.file} was read` : `${unread} was not read`}</h2>
              {done && <p className="muted">{describeGraph(graph)}</p>}
            </div>
            {!done && graph.previous && (
              <Link href={graphAddress(graph.previous)} className="button">
                Back to the reading before
              </Link>
            )}
            <Link
              href={done ? graphAddress(graph.id) : "/"}
              className={`button ${done && !changed ? "primary" : ""}`}
              onClick={onExplore}
            >
              {done ? "Explore this graph" : "Choose another file"}
            </Link>
          </div>
          {graph.status === "cancelled" && <Notice tone="caution">The reading was cancelled.</Notice>}
          <Problem error={failure ? { message: worded(failure.message) } : (preview.error ?? options.error)} />
          {preview.data?.doubts.map(({ text, options: other }) => (
            <div key={text} className="doubt">
              <Notice tone="caution">{worded(text)}</Notice>
              {Object.keys(other).length > 0 && (
                <button
                  className="button"
                  disabled={again.isPending || !options.data}
                  onClick={() => again.mutate({ ...graph.options, ...other })}
                >
                  Read it that way
                </button>
              )}
            </div>
          ))}
          {preview.data && preview.data.rows.length > 0 && <FirstRows preview={preview.data} />}
          <Notes notes={graph.notes.map(worded)} />
        </section>
        {form && (
          <form
            className="card stack"
            onSubmit={(event) => {
              event.preventDefault();
              again.mutate(values);
            }}
          >
            <div className="row">
              <div className="grow">
                <h2>Read it another way</h2>
                <p className="hint">It needs no new upload, and runs already made keep the graph that they ran on.</p>
              </div>
              <button className={`button ${changed ? "primary" : ""}`} disabled={again.isPending}>
                Read again
              </button>
            </div>
            <div className="form-grid">
              <Fields
                parameters={form}
                values={values}
                onChange={(name, value) => setValues({ ...values, [name]: value })}
                error={again.error}
                suspect={failure?.parameter}
              />
            </div>
          </form>
        )}
      </main>
    </Page>
  );
}

function FirstRows({ preview: { columns, rows } }: { preview: Preview }) {
  const width = Math.max(columns.length, ...rows.map(({ cells }) => cells.length));
  const positions = [...Array(width).keys()];
  const numbered = rows.some(({ line }) => line !== null);
  return (
    <div className="card scroller" tabIndex={0}>
      <table className="preview" aria-label="First rows">
        <thead>
          <tr>
            {numbered && <th>Line</th>}
            {positions.map((position) => {
              const column = columns[position];
              return (
                <th key={position}>
                  {column?.name}
                  {column && <span className={`role ${column.role}`}>{column.role}</span>}
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ line, cells }, row) => (
            <tr key={row}>
              {numbered && <th scope="row">{line}</th>}
              {positions.map((position) => (
                <td key={position} className={columns[position]?.role}>
                  {cells[position]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
