import Graph from "graphology";
import Sigma from "sigma";
import { EdgeLineProgram, EdgeRectangleProgram, NodeCircleProgram, NodePointProgram } from "sigma/rendering";
import { FARTHEST_RATIO, NEAREST_RATIO, nodeGrowth } from "../player/camera";
import { flatGround, type GroundMaker, stagePadding } from "../player/ground";
import { channels } from "../player/palette";
import { edgeOpacity } from "../player/picture";
import { prefersCalm } from "../theme";

// Past this, edges are plain lines and nodes are points, which draw several times as fast.
const MOST_FINE_EDGES = 3000;

const sigmaGround: GroundMaker = (element, picture, camera, onDraw) => {
  const { edges, box } = picture;
  const fine = edges.source.length <= MOST_FINE_EDGES;
  const graph = new Graph({ multi: true });
  picture.x.forEach((x, node) => graph.addNode(node, { x, y: picture.y[node], size: 0 }));
  edges.source.forEach((source, edge) => graph.addEdge(source, edges.target[edge], { size: 1.6 }));

  // Sigma draws as soon as it is made, so it gets the graph only with the first paint.
  const sigma = new Sigma(new Graph(), element, {
    nodeProgramClasses: { circle: fine ? NodeCircleProgram : NodePointProgram },
    edgeProgramClasses: { line: fine ? EdgeRectangleProgram : EdgeLineProgram },
    defaultDrawNodeHover: () => undefined,
    renderLabels: false,
    zIndex: true,
    minEdgeThickness: 1.4 + edgeOpacity(picture),
    stagePadding: stagePadding(element),
    minCameraRatio: NEAREST_RATIO,
    maxCameraRatio: FARTHEST_RATIO,
    enableCameraRotation: false,
    allowInvalidContainer: true,
    zoomToSizeRatioFunction: (ratio) => 1 / nodeGrowth(ratio, element),
    ...(prefersCalm() && { zoomDuration: 1, doubleClickZoomingDuration: 1, inertiaRatio: 0 }),
  });
  // The stage shows hovering itself. Sigma would read pixels back from the GPU at every move of the pointer.
  sigma.getMouseCaptor().removeAllListeners("mousemove");
  for (const layer of ["edgeLabels", "labels", "hovers", "hoverNodes"]) sigma.getCanvases()[layer]!.hidden = true;
  sigma.setCustomBBox({ x: [box.left, box.right], y: [box.bottom, box.top] });
  sigma.getCamera().setState(camera.view);
  sigma.getCamera().on("updated", (view) => camera.move(view));
  const unsubscribe = camera.subscribe(() => sigma.getCamera().setState(camera.view));
  sigma.on("afterRender", () => {
    if (sigma.getGraph() !== graph) return;
    const [origin, unit] = [0, 1].map((x) => sigma.framedGraphToViewport({ x, y: 0 }));
    const growth = nodeGrowth(camera.view.ratio, element);
    onDraw({ left: origin!.x, bottom: origin!.y, scale: unit!.x - origin!.x, growth });
  });

  return {
    paint({ palette, colours, radii }) {
      graph.updateEachNodeAttributes((key, node) => {
        const size = radii[Number(key)];
        return { ...node, color: colours[Number(key)], size, zIndex: size };
      });
      const edgeColour = premultiplied(palette.edge, edgeOpacity(picture));
      if (sigma.getSetting("defaultEdgeColor") !== edgeColour) sigma.setSetting("defaultEdgeColor", edgeColour);
      if (sigma.getGraph() !== graph) sigma.setGraph(graph);
    },
    resize() {
      const { width, height } = sigma.getDimensions();
      if (width === element.offsetWidth && height === element.offsetHeight) return;
      sigma.setSetting("stagePadding", stagePadding(element));
    },
    flush: () => void sigma.refresh(),
    destroy() {
      unsubscribe();
      sigma.kill();
    },
  };
};

/** Sigma blends as if each channel were already multiplied by the opacity. */
function premultiplied(colour: string, opacity: number): string {
  return `rgba(${channels(colour).map((channel) => Math.round(channel * opacity))},${opacity.toFixed(3)})`;
}

function hasWebGL(): boolean {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}

let best: GroundMaker | undefined;

/** Sigma takes three of the few WebGL contexts that a page may have, so many panes go without it. */
export function bestGround(panes: number): GroundMaker {
  if (panes > 2) return flatGround;
  return (best ??= hasWebGL() ? sigmaGround : flatGround);
}
