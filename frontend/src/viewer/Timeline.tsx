import { Pause, Play, RotateCcw, SkipForward, StepBack, StepForward } from "lucide-react";
import { useEffect, useMemo, useRef } from "react";
import type { SceneSignal } from "../api/types";
import { formatNumber } from "../format";
import { type Clock, SPEEDS } from "../player/clock";
import { IconButton } from "../ui/IconButton";
import { Slider } from "../ui/Slider";
import { signalArea, signalAt } from "./signal";
import { useClock } from "../stage/useClock";

export function Timeline({ clock, signals }: { clock: Clock; signals: SceneSignal[] }) {
  const playing = useClock(clock, (now) => now.playing);
  const finished = useClock(clock, (now) => now.finished);
  const speed = useClock(clock, (now) => now.speed);
  const duration = useClock(clock, (now) => now.duration);
  return (
    <section className="timeline" aria-label="Timeline">
      <IconButton
        className="icon-button play"
        icon={playing ? Pause : finished ? RotateCcw : Play}
        label={playing ? "Pause" : finished ? "Play again" : "Play"}
        aria-keyshortcuts="Space"
        onClick={() => clock.toggle()}
      />
      <IconButton icon={StepBack} label="Step back" aria-keyshortcuts="," onClick={() => clock.step(-1)} />
      <IconButton icon={StepForward} label="Step forward" aria-keyshortcuts="." onClick={() => clock.step(1)} />
      <IconButton icon={SkipForward} label="Skip to the result" onClick={() => clock.seek(duration)} />
      <div className="grow track">
        {signals.map((signal, position) => (
          <SignalStrip key={position} signal={signal} clock={clock} duration={duration} />
        ))}
        <Scrubber clock={clock} duration={duration} />
      </div>
      <select aria-label="Speed" value={speed} onChange={(event) => clock.setSpeed(Number(event.target.value))}>
        {SPEEDS.map((each) => (
          <option key={each} value={each}>
            {each}×
          </option>
        ))}
      </select>
    </section>
  );
}

function Scrubber({ clock, duration }: { clock: Clock; duration: number }) {
  const tick = useClock(clock, ({ time }) => Math.floor(time));
  const resume = useRef(false);
  const total = formatNumber(duration);
  // The pointer may be let go anywhere.
  useEffect(() => {
    const release = () => {
      if (resume.current && !clock.finished) clock.play();
      resume.current = false;
    };
    addEventListener("pointerup", release);
    return () => removeEventListener("pointerup", release);
  }, [clock]);
  return (
    <>
      <Slider
        aria-label="Step"
        max={duration}
        value={tick}
        onPointerDown={() => {
          resume.current = clock.playing;
          clock.pause();
        }}
        onChange={(event) => clock.seek(event.target.valueAsNumber)}
      />
      <span className="readout" style={{ minWidth: `${2 * total.length + 2}ch` }}>
        {formatNumber(tick)} / {total}
      </span>
    </>
  );
}

function SignalStrip({ signal, clock, duration }: { signal: SceneSignal; clock: Clock; duration: number }) {
  const area = useMemo(() => signalArea(signal, duration), [signal, duration]);
  const tick = useClock(clock, ({ time }) => Math.floor(time));
  return (
    <>
      <svg className="signal" viewBox={`0 0 ${duration} 1`} preserveAspectRatio="none" aria-hidden>
        <path d={area} />
        <line x1={tick} x2={tick} y2={1} />
      </svg>
      <span className="readout signal-value">
        {signal.label}
        <b>{formatNumber(signalAt(signal, tick))}</b>
      </span>
    </>
  );
}
