import { FileUp, Paperclip, X } from "lucide-react";
import { useState } from "react";
import { uploadGraph } from "../api/graphs";
import { useUpload } from "../graph/useUpload";
import { FileButton } from "../ui/FileButton";
import { IconButton } from "../ui/IconButton";
import { Notice, Problem } from "../ui/Notice";
import { Tabs } from "../ui/Tabs";
import { Working } from "../ui/Working";
import { GenerateForm } from "./GenerateForm";
import { useFileDrop } from "./useFileDrop";

const TABS = { file: "Drop a file", paste: "Paste edges", generate: "Generate" };

export function NewGraph() {
  const [tab, setTab] = useState<keyof typeof TABS>("file");
  const [table, setTable] = useState<File | null>(null);
  const [text, setText] = useState("");
  const [tooMany, setTooMany] = useState(false);
  const uploading = useUpload(uploadGraph);
  const send = (file: File) => uploading.start({ file, nodes: table });
  const dragging = useFileDrop((files) => {
    setTab("file");
    setTooMany(files.length > 1);
    if (files.length === 1 && !uploading.working) send(files[0]!);
  });
  return (
    <section className="card stack" aria-label="New graph">
      <Tabs label="Source of the graph" tabs={TABS} current={tab} onChange={setTab} />
      <div className="source stack">
        {tab === "file" && (
          <div className={`drop-zone stack tight ${dragging ? "over" : ""}`}>
            <FileUp />
            <strong>Drop an edge list here</strong>
            <p className="hint">
              CSV, Excel, OpenDocument, Parquet, GraphML, GEXF, GML, DOT, JSON, Cytoscape, Pajek, UCINET, N-Triples,
              SciPy and MATLAB matrices and more, plain or compressed
            </p>
            <FileButton className="primary" onFile={send}>
              Choose a file
            </FileButton>
          </div>
        )}
        {tab === "paste" && (
          <>
            <textarea
              aria-label="Edges"
              placeholder={"source,target\nAda,Grace\nGrace,Katherine\nKatherine,Ada"}
              spellCheck={false}
              value={text}
              onChange={(event) => setText(event.target.value)}
            />
            <button
              className="button primary"
              disabled={!!uploading.working}
              onClick={() => send(new File([text], "Pasted edges"))}
            >
              Read these edges
            </button>
          </>
        )}
        {tab === "generate" && <GenerateForm />}
      </div>
      {tab !== "generate" && (
        <>
          {tooMany && (
            <Notice tone="problem">Drop one file of edges. A node table can be added below, or later.</Notice>
          )}
          <Problem error={uploading.error} />
          {uploading.working ? (
            <Working {...uploading.working} />
          ) : (
            <div className="row">
              <FileButton className="small" onFile={setTable}>
                <Paperclip /> Node table
              </FileButton>
              <span className={`clipped ${table ? "" : "hint"}`}>
                {table?.name ?? "Optional. Choose it first, or attach it later."}
              </span>
              {table && <IconButton icon={X} label="Leave out the node table" onClick={() => setTable(null)} />}
            </div>
          )}
        </>
      )}
    </section>
  );
}
