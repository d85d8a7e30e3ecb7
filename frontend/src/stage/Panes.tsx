import type { Ref } from "react";
import type { SceneTrace } from "../api/types";
import type { Clock } from "../player/clock";
import { useSize } from "../ui/useSize";
import { Legend } from "./Legend";
import { legendsOf } from "./legendEntries";
import { NodeTip } from "./NodeTip";
import { Pane } from "./Pane";
import { bestColumns, captionsOf, type StageState, standing } from "./stageState";
import { useClock } from "./useClock";

interface Props {
  ref: Ref<HTMLDivElement>;
  show: StageState;
  onClick: (node: number | null) => void;
}

/** A pane for each method on show, and the legend below. */
export function Panes({ ref, show, onClick }: Props) {
  const { scene, picture, views, clock, camera, focus } = show;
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
            {...{ picture, look, clock, camera, onClick, ...focus }}
            panes={views.length}
            description={`The graph: ${scene.caption}${several ? `, ${method}` : ""}`}
            tip={(node) => <NodeTip {...{ scene, method, look, node }} />}
          >
            {colour && (
              <div className="pane-title row">
                <span className="swatch" style={{ background: colour }} />
                <h2>{method}</h2>
                <Standing trace={trace} clock={clock} />
              </div>
            )}
            <div className="legend">
              <Legend entries={legends.own[position]!} />
            </div>
          </Pane>
        ))}
      </div>
      <div className="legend captions">
        {captionsOf(show).map((caption) => (
          <p key={caption}>{caption}</p>
        ))}
      </div>
      <section className="legend" aria-label="Legend">
        <Legend entries={legends.shared} />
      </section>
    </div>
  );
}

function Standing({ trace, clock }: { trace: SceneTrace | null; clock: Clock }) {
  return <span className="hint clipped">{useClock(clock, ({ time }) => standing(trace, time))}</span>;
}
