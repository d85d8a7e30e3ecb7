import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight } from "lucide-react";
import { useState } from "react";
import { useRanking } from "../api/runs";
import type { RankingPage, RankingQuery } from "../api/types";
import { digitsAmong, digitsBetween, formatNumber, NO_VALUE } from "../format";
import { Dialog } from "../ui/Dialog";
import { Estimate } from "../ui/Estimate";
import { IconButton } from "../ui/IconButton";
import { Problem } from "../ui/Notice";
import { Section } from "../ui/Section";
import { useDebounced } from "../ui/useDebounced";
import { useSize } from "../ui/useSize";
import { fittingColumns } from "./columns";
import { NodeRow, type Selection } from "./NodeRow";

const PAGE_ROWS = 10;

type Order = Pick<RankingQuery, "sort" | "descending">;
type Place = Pick<RankingQuery, "offset" | "node">;

interface Props extends Selection {
  runId: string;
  /** Without one, the ranking follows the answer. */
  method?: string;
  where: string | null;
  enlarged?: boolean;
}

/** The nodes in order, a page at a time. It turns to the page of a node that is selected elsewhere. */
export function Ranking(props: Props) {
  const { runId, method, where, enlarged, ...selection } = props;
  const [size, measure] = useSize();
  const [enlarging, setEnlarging] = useState(false);
  const { selected } = selection;
  const [text, setText] = useState("");
  const [order, setOrder] = useState<Order>({});
  const [place, setPlace] = useState<Place>({ node: selected ?? undefined });
  const [followed, setFollowed] = useState(selected);
  const settled = useDebounced(text);
  const search = text && settled.trim();
  const {
    data: page,
    error,
    isPlaceholderData,
  } = useRanking(runId, { method, search, where: where ?? undefined, limit: PAGE_ROWS, ...order, ...place });

  const [among, setAmong] = useState(where);
  if (where !== among) {
    setAmong(where);
    setPlace({});
  }
  if (selected !== followed) {
    setFollowed(selected);
    if (selected !== null && !page?.rows.some(({ node }) => node === selected)) {
      setText("");
      setPlace({ node: selected });
    }
  }

  const { columns, leftOut } = fittingColumns(page?.columns ?? [], enlarged ? Infinity : (size?.width ?? 0));

  const title = page?.rows.length && page.rows.every(({ rank }) => rank === null) ? "Nodes" : "Ranking";

  function sortBy(sort: string) {
    setOrder(page?.sort === sort ? { sort, descending: !page.descending } : { sort });
    setPlace({});
  }

  return (
    <Section title={[title, method, where && "selected nodes"].filter(Boolean).join(" · ")}>
      <div ref={measure} className="row">
        <input
          type="search"
          aria-label="Filter the ranking"
          placeholder="Filter by name"
          value={text}
          onChange={(event) => {
            setText(event.target.value);
            setPlace({});
          }}
        />
        {page && page.total > 0 && <Pager page={page} onOffset={(offset) => setPlace({ offset })} />}
      </div>
      <Problem error={error} />
      {page && (
        <div className="scroller">
          <table
            className={`ranking ${enlarged ? "enlarged" : ""} ${isPlaceholderData ? "stale" : ""}`}
            aria-label="Ranking"
          >
            <thead>
              <tr>
                <Heading {...{ page, sortBy }} name="rank" label="#" help="Rank" />
                <Heading {...{ page, sortBy }} name="label" label="Node" />
                {columns.map(({ key, label, help, kind }) => (
                  <Heading key={key} {...{ page, sortBy, label, help, kind }} name={key} />
                ))}
              </tr>
            </thead>
            <tbody>
              {page.rows.map(({ node, label, name, rank, too_close, cells }) => (
                <NodeRow key={node} node={node} {...selection}>
                  <td className="rank">
                    {formatNumber(rank)}
                    {too_close && <span title="Too close to call"> ≈</span>}
                  </td>
                  <th scope="row">
                    <button type="button" className="clipped" title={name === label ? name : `${name} (${label})`}>
                      {name}
                    </button>
                  </th>
                  {columns.map(({ kind, at: column, under }) =>
                    kind === "number" ? (
                      <td key={column} className="number">
                        <Estimate
                          {...cells[column]!}
                          digits={Math.max(
                            digitsAmong(page.rows.map((row) => row.cells[column]!.value)),
                            ...cells.map(({ low, high }) => digitsBetween(low, high)),
                          )}
                        />
                      </td>
                    ) : (
                      <td key={column} className="text clipped" title={cells[column]!.text ?? undefined}>
                        {cells[column]!.text ?? NO_VALUE}
                        {under && cells[under.at]!.text !== cells[column]!.text && (
                          <span className="interval clipped">
                            {under.source}: {cells[under.at]!.text ?? NO_VALUE}
                          </span>
                        )}
                      </td>
                    ),
                  )}
                </NodeRow>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {page?.total === 0 && (
        <p className="hint">
          {search ? `No ${where ? "selected " : ""}node has a name like that.` : "No node is selected."}
        </p>
      )}
      {page?.columns.some(({ interval }) => interval) && (
        <p className="hint">Under each estimate is its 95% interval. ≈ marks a rank that is too close to call.</p>
      )}
      {leftOut.length > 0 && (
        <button className="link" onClick={() => setEnlarging(true)}>
          Show all columns: also {leftOut.map(({ label }) => label).join(", ")}
        </button>
      )}
      {enlarging && (
        <Dialog title="All columns" wide onClose={() => setEnlarging(false)}>
          <Ranking {...props} enlarged />
        </Dialog>
      )}
    </Section>
  );
}

interface HeadingProps {
  page: RankingPage;
  sortBy: (name: string) => void;
  name: string;
  label: string;
  help?: string;
  kind?: string;
}

function Heading({ page, sortBy, name, label, help, kind }: HeadingProps) {
  const direction = page.sort !== name ? undefined : page.descending ? "descending" : "ascending";
  return (
    <th className={kind} aria-sort={direction}>
      <button type="button" title={help} onClick={() => sortBy(name)}>
        {label}
        {direction && (page.descending ? <ArrowDown /> : <ArrowUp />)}
      </button>
    </th>
  );
}

function Pager({ page: { offset, rows, total }, onOffset }: { page: RankingPage; onOffset: (offset: number) => void }) {
  const end = offset + rows.length;
  return (
    <>
      <span className="readout">
        {formatNumber(offset + 1)}–{formatNumber(end)} of {formatNumber(total)}
      </span>
      <span className="item-actions">
        <IconButton
          icon={ChevronLeft}
          label="Previous page"
          disabled={offset === 0}
          onClick={() => onOffset(Math.max(0, offset - PAGE_ROWS))}
        />
        <IconButton icon={ChevronRight} label="Next page" disabled={end >= total} onClick={() => onOffset(end)} />
      </span>
    </>
  );
}
