import { Paperclip, TableProperties } from "lucide-react";
import { useMemo } from "react";
import { Link } from "wouter";
import { readingAddress } from "../addresses";
import { useReadingOptions } from "../api/catalogue";
import { attachTable, graphFileUrl, useSummary } from "../api/graphs";
import { shareKey } from "../api/sharing";
import type { Graph, Summary } from "../api/types";
import { Chart } from "../charts/Chart";
import { formatNumber, formatSetting } from "../format";
import { usePalette } from "../theme";
import { Downloads } from "../ui/Downloads";
import { Facts } from "../ui/Facts";
import { FileButton } from "../ui/FileButton";
import { Notes, Problem } from "../ui/Notice";
import { Section } from "../ui/Section";
import { Working } from "../ui/Working";
import { degreePlot } from "./degreePlot";
import { Doubts } from "./Doubts";
import { inFormWords } from "./readingForm";
import { useUpload } from "./useUpload";

/** Where a graph came from, and what it is like. */
export function GraphPanel({ graph }: { graph: Graph }) {
  const summary = useSummary(graph.id);
  const options = useReadingOptions().data;
  const attaching = useUpload((upload) => attachTable(graph.id, upload));
  return (
    <>
      {(graph.file || graph.model || graph.notes.length > 0) && (
        <Section title={graph.file ? "How it was read" : "How it was made"}>
          {graph.model && (
            <Facts
              facts={Object.entries({ model: graph.model, ...graph.parameters }).map(([name, value]) => [
                name,
                formatSetting(value),
              ])}
            />
          )}
          <Doubts graph={graph} />
          <Notes notes={graph.notes.map((note) => inFormWords(note, options))} />
          {graph.file && !shareKey && (
            <Link href={readingAddress(graph.id)} className="button">
              <TableProperties /> See or change the reading
            </Link>
          )}
        </Section>
      )}
      <Section title="Summary">
        {summary.isPending && <Working label="Summarising" />}
        <Problem error={summary.error} />
        {summary.data && <Summarised summary={summary.data} />}
      </Section>
      <Section title="Node columns">
        {graph.columns.length ? (
          <Facts facts={graph.columns.map(({ name, numeric }) => [name, numeric ? "numbers" : "text"])} />
        ) : (
          <p className="hint">
            None yet. A table with a row for each node (CSV, workbook or Parquet) adds columns to colour by and ask
            about.
          </p>
        )}
        {attaching.working ? (
          <Working {...attaching.working} />
        ) : (
          !shareKey && (
            <FileButton onFile={(nodes) => attaching.start({ nodes })}>
              <Paperclip /> Attach a node table
            </FileButton>
          )
        )}
        <Problem error={attaching.error} />
      </Section>
      <Section title="Download the graph">
        <Downloads
          offers={[
            { label: "Edge list", url: graphFileUrl(graph.id, "csv") },
            { label: "GraphML", url: graphFileUrl(graph.id, "graphml") },
          ]}
        />
      </Section>
    </>
  );
}

function Summarised({ summary }: { summary: Summary }) {
  const palette = usePalette();
  const plot = useMemo(() => degreePlot(summary, palette), [summary, palette]);
  const { components, strong_components: strong } = summary;
  const share = (size = 0) => `${formatNumber(size)} (${Math.floor((100 * size) / summary.nodes)}%)`;
  const facts = {
    Components: components.count,
    "Nodes in the largest": share(components.sizes[0]),
    ...(strong && { "Strong components": strong.count, "Nodes in the largest strong one": share(strong.sizes[0]) }),
    "Mean degree": summary.mean_degree,
    "Highest degree": summary.max_degree,
    Assortativity: summary.assortativity,
    "Dead ends": summary.dead_ends,
    "Isolated nodes": summary.isolated,
    "Self-loops": summary.self_loops,
  };
  return (
    <>
      <Facts facts={Object.entries(facts)} />
      <Chart plot={plot} />
    </>
  );
}
