import { Observable } from "../observable";
import type { Box, Drawing, Edges } from "./scene";

export interface DetailSource {
  names(nodes: number[]): Promise<string[]>;
  edgesIn(box: Box): Promise<Edges>;
  edgesOf(node: number): Promise<Edges>;
}

// With more nodes in view than this, their edges are no more than a texture, and a sample does as well.
const MOST_NODES_WITH_ALL_EDGES = 6000;
const NAMES_A_REQUEST = 300;
const NODES_REMEMBERED = 50;
// A pointer passes over many nodes on its way to one.
const REST_MS = 60;

/** Names and edges. Those that the drawing lacks are fetched when asked for, and listeners hear when they arrive. */
export class Details extends Observable {
  /** The edges of the nodes in the last box asked about, if the drawing has only a sample. */
  nearEdges: Edges | null = null;
  private box: Box | null = null;
  /** Undefined while a name is on its way. */
  private readonly names = new Map<number, string | undefined>();
  private readonly ownEdges = new Map<number, Edges>();
  private readonly wanted = { names: new Set<number>(), edgesOf: new Set<number>() };
  private timer = 0;

  constructor(
    private readonly drawing: Drawing,
    private readonly source?: DetailSource,
  ) {
    super();
  }

  nameOf(node: number): string | undefined {
    if (this.drawing.names) return this.drawing.names[node];
    if (!this.names.has(node)) this.want(this.wanted.names, node);
    return this.names.get(node);
  }

  edgesOf(node: number): Edges {
    const known = this.ownEdges.get(node);
    if (known) return known;
    const { source, target, complete = true } = this.drawing.edges;
    const own = { source: [] as number[], target: [] as number[] };
    if (!complete) {
      this.want(this.wanted.edgesOf, node);
      return own;
    }
    for (let edge = 0; edge < source.length; edge++) {
      if (source[edge] !== node && target[edge] !== node) continue;
      own.source.push(source[edge]!);
      own.target.push(target[edge]!);
    }
    return this.remember(node, own);
  }

  /** Stages side by side differ a little in size, and small moves are many, so one answer does for near views too. */
  lookAt(view: Box, nodesInView: number): void {
    if (this.drawing.edges.complete !== false) return;
    const limit = this.box ? 1.2 * MOST_NODES_WITH_ALL_EDGES : MOST_NODES_WITH_ALL_EDGES;
    const box = nodesInView <= limit ? widened(view, 0.1) : null;
    const stands = box && this.box ? holds(this.box, view) && holds(widened(view, 0.5), this.box) : box === this.box;
    if (stands) return;
    this.box = box;
    const arrive = (edges: Edges | null) => void (this.box === box && (this.nearEdges = edges));
    this.whenFetched(box && this.source ? this.source.edgesIn(box) : Promise.resolve(null), arrive);
  }

  private want(wanted: Set<number>, node: number): void {
    if (wanted.has(node)) return;
    wanted.add(node);
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.source && this.fetchWanted(this.source), REST_MS);
  }

  private fetchWanted(source: DetailSource): void {
    const nodes = [...this.wanted.names].slice(-NAMES_A_REQUEST);
    for (const node of nodes) this.names.set(node, undefined);
    if (nodes.length) {
      const arrive = (names: string[]) => nodes.forEach((node, position) => this.names.set(node, names[position]));
      this.whenFetched(source.names(nodes), arrive, () => nodes.forEach((node) => this.names.delete(node)));
    }
    for (const node of [...this.wanted.edgesOf].slice(-2)) {
      this.whenFetched(source.edgesOf(node), (edges) => this.remember(node, edges));
    }
    this.wanted.names.clear();
    this.wanted.edgesOf.clear();
  }

  /** The map stands without a detail, and the page says elsewhere if the server has gone. */
  private whenFetched<Detail>(request: Promise<Detail>, arrive: (detail: Detail) => void, fail = () => {}): void {
    request.then((detail) => {
      arrive(detail);
      this.notify();
    }, fail);
  }

  private remember(node: number, edges: Edges): Edges {
    if (this.ownEdges.size >= NODES_REMEMBERED) this.ownEdges.clear();
    this.ownEdges.set(node, edges);
    return edges;
  }
}

function widened({ left, right, bottom, top }: Box, share: number): Box {
  const [across, up] = [share * (right - left), share * (top - bottom)];
  return { left: left - across, right: right + across, bottom: bottom - up, top: top + up };
}

function holds(outer: Box, inner: Box): boolean {
  return (
    outer.left <= inner.left && inner.right <= outer.right && outer.bottom <= inner.bottom && inner.top <= outer.top
  );
}
