import type { ReactNode, Ref } from "react";
import type { SceneTrace } from "../api/types";
import type { Clock } from "../player/clock";
import { legendsOf } from "../player/legend";
import { useSize } from "../ui/useSize";
import { Legend } from "./Legend";
import { Pane } from "./Pane";
import { bestColumns, captionsOf, type StageState, standing } from "./stageState";
import { useClock } from "./useClock";

interface Props {
  ref: Ref<HTMLDivElement>;
  show: StageState;
  description: string;
  onClick: (node: number | null) => void;
  onLasso?: (corners: number[]) => void;
  tip: (node: number, pane: number) => ReactNode;
}

/** A pane for each method on show, and the legend below. */
export function Panes({ ref, show, description, onClick, onLasso, tip }: Props) {
  const { picture, views, clock, camera, focus } = show;
  const [size, measure] = useSize();
  const walking = useClock(clock, ({ finished }) => !finished);
  const legends = legendsOf(
    views.map(({ look }) => look),
    walking,
  );
  const columns = size ? bestColumns(views.length, size, picture) : views.length;
  const several = views.length > 1;
  return (
    <div ref={ref} className="show">
      <div
        ref={measure}
        className="panes"
        role="group"
        aria-label="Picture"
        tabIndex={0}
        style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}
      >
        {views.map(({ look, method, colour, trace }, position) => (
          <Pane
            key={position}
            {...{ picture, look, clock, camera, focus, onClick, onLasso }}
            description={several ? `${description}, ${method}` : description}
            tip={(node) => tip(node, position)}
          >
            {colour && (
              <div className="pane-title row">
                <span className="swatch" style={{ background: colour }} />
                <h2>{method}</h2>
                <Standing trace={trace} clock={clock} />
              </div>
            )}
            <Legend entries={legends.own[position]!} />
          </Pane>
        ))}
      </div>
      <div className="legend captions">
        {captionsOf(show).map((caption) => (
          <p key={caption}>{caption}</p>
        ))}
      </div>
      <Legend entries={legends.shared} aria-label="Legend" />
    </div>
  );
}

function Standing({ trace, clock }: { trace: SceneTrace | null; clock: Clock }) {
  return <span className="hint clipped">{useClock(clock, ({ time }) => standing(trace, time))}</span>;
}
