import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight } from "lucide-react";
import { useState } from "react";
import { useRanking } from "../api/runs";
import type { RankingPage, RankingQuery } from "../api/types";
import { formatNumber } from "../format";
import { Dialog } from "../ui/Dialog";
import { IconButton } from "../ui/IconButton";
import { Problem } from "../ui/Notice";
import { Section } from "../ui/Section";
import { useDebounced } from "../ui/useDebounced";
import { useSize } from "../ui/useSize";
import { fittingColumns } from "./columns";
import type { Selection } from "./NodeRow";
import { RankingRow } from "./RankingRow";
import { type Recorded, useMovingRanking } from "./useMovingRanking";

const PAGE_ROWS = 10;

type Order = Pick<RankingQuery, "sort" | "descending">;
type Place = Pick<RankingQuery, "offset" | "node">;

interface Props extends Selection {
  runId: string;
  method: string;
  /** Whether the user asked for that method, and it is not just the one that the answer follows. */
  chosen: boolean;
  where: string | null;
  recorded: Recorded;
  enlarged?: boolean;
}

/** The nodes in order, a page at a time. It turns to the page of a node that is selected elsewhere. */
export function Ranking(props: Props) {
  const { runId, method, chosen, where, recorded, enlarged, ...selection } = props;
  const [size, measure] = useSize();
  const [enlarging, setEnlarging] = useState(false);
  const { selected } = selection;
  const [text, setText] = useState("");
  const [order, setOrder] = useState<Order>({});
  const [place, setPlace] = useState<Place>({ node: selected ?? undefined });
  const [followed, setFollowed] = useState(selected);
  const settled = useDebounced(text);
  const search = text && settled.trim();
  // Nodes without a rank, such as the members of a list, show only to someone who asks for them.
  const gaps = Boolean(search || where);
  const {
    data: page,
    error,
    isPlaceholderData,
  } = useRanking(runId, { method, search, where: where ?? undefined, gaps, limit: PAGE_ROWS, ...order, ...place });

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

  const moving = useMovingRanking(search ? undefined : page, recorded);
  const title = page?.rows.length && page.rows.every(({ rank }) => rank === null) ? "Nodes" : "Ranking";

  function sortBy(sort: string) {
    setOrder(page?.sort === sort ? { sort, descending: !page.descending } : { sort });
    setPlace({});
  }

  return (
    <Section title={[title, chosen && method, where && "selected nodes"].filter(Boolean).join(" · ")}>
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
      {moving && (
        <div className="row moment">
          <span className="hint grow">{moving.caption}</span>
          {moving.toggle && (
            <button className="button small" onClick={moving.toggle}>
              {moving.settled ? "Follow the clock" : "Final ranking"}
            </button>
          )}
        </div>
      )}
      {page && (
        <div className="scroller">
          <table
            className={`ranking ${enlarged ? "enlarged" : ""} ${isPlaceholderData ? "stale" : ""} ${moving ? "moving" : ""}`}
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
              {page.rows.map(({ node }, position) => (
                <RankingRow key={node} {...{ page, position, columns, moving }} {...selection} />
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
        <p className="hint">
          {moving && "A bar is the walkers’ estimate, and fills as they are counted. "}
          {moving && recorded.ranking?.exact && "The upright line is the exact value. "}
          Under each final estimate is its 95% interval.
          {page.rows.some(({ too_close }) => too_close) && " ≈ marks a rank that is too close to call."}
        </p>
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
