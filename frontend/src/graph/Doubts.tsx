import { Link } from "wouter";
import { readingAddress } from "../addresses";
import { useReadingOptions } from "../api/catalogue";
import { shareKey } from "../api/sharing";
import type { Graph } from "../api/types";
import { Notice } from "../ui/Notice";
import { inFormWords } from "./readingForm";

/** The doubts about how a graph was read, for wherever its answers are shown. */
export function Doubts({ graph }: { graph: Graph }) {
  const options = useReadingOptions().data;
  return graph.doubts.map((doubt) => (
    <Notice key={doubt} tone="caution">
      {inFormWords(doubt, options)}{" "}
      {graph.file && !shareKey && <Link href={readingAddress(graph.id)}>Check the reading</Link>}
    </Notice>
  ));
}
