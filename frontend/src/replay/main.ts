/**
 * Adds the replay to an HTML report. The still picture stays until the reader presses play. Where there is none, as in
 * a notebook, the walk plays when it first comes into view.
 */
import { formatNumber } from "../format";
import { NO_FOCUS } from "../player/annotations";
import { Camera, prefersCalm } from "../player/camera";
import { Clock, SPEEDS } from "../player/clock";
import { make } from "../player/elements";
import { legendsOf } from "../player/legend";
import legendStyle from "../player/legend.css?inline";
import { legendElements } from "../player/legendElements";
import { type Look, makeLook } from "../player/look";
import { LIGHT } from "../player/palette";
import { makePicture } from "../player/picture";
import { Stage } from "../player/stage";
import { chartsWithCursors } from "./cursors";
import { type Method, openRun, type Replay, type StandaloneRun } from "./data";
import { rankingBoard } from "./ranking";

function addReplay(figure: HTMLElement, run: StandaloneRun, { first, rankings, charts }: Replay): void {
  const [still, caption] = [figure.querySelector("img"), figure.querySelector("figcaption")!];
  const stillCaption = caption.textContent;
  const [picture, clock, camera] = [makePicture(run.drawing), new Clock(), new Camera()];
  let method = run.methods.find(({ name }) => name === first) ?? run.methods[0]!;
  let showing: { stage: Stage; look: Look; moveCursors: (time: number | null) => void; walking?: boolean } | null =
    null;

  const floor = make("div", { className: "stage", hidden: true, role: "img", ariaLabel: "The replay of the walk" });
  const legend = make("div", { className: "legend", hidden: true });
  const curves = make("div", { className: "charts playing" });
  const play = make("button", { className: "play" });
  const slider = make("input", { type: "range", min: "0", step: "1", ariaLabel: "Move" });
  const counter = make("output", { ariaLive: "off" });
  const speeds = make(
    "select",
    { ariaLabel: "Speed" },
    ...SPEEDS.map((s) => new Option(`${s}×`, `${s}`, s === 1, s === 1)),
  );
  const names = run.methods.map(({ name }) => new Option(name, name, false, name === method.name));
  const methods = make("select", { ariaLabel: "Method", hidden: names.length < 2 }, ...names);
  const close = make("button", { hidden: true }, "Still picture");
  const leaders = rankingBoard();
  const skip = make("button", { hidden: true }, "Final ranking");
  caption.before(
    make("div", { className: "replay" }, floor, leaders.element),
    legend,
    make("div", { className: "controls" }, play, slider, counter, speeds, methods, skip, close),
    curves,
  );

  function open(): void {
    if (still) still.hidden = true;
    floor.hidden = legend.hidden = false;
    close.hidden = !still;
    const { colour: column, ascending, marks } = run;
    const rank = run.rank === true ? column : run.rank;
    const [role, ranking] = [run.landscape ? "landscape" : "found", rank && { column: rank, ascending }] as const;
    const look = makeLook(picture, LIGHT, { column, role, ranking, marks, trace: method.trace });
    const { figures, follow: moveCursors } = chartsWithCursors(charts, method.name);
    curves.replaceChildren(...figures);
    showing = { stage: showing?.stage ?? new Stage(floor, picture, clock, camera), look, moveCursors };
    showing.stage.show(look);
    caption.textContent = `${run.caption}. Replay of ${names.length > 1 ? `${method.name}: ` : ""}${method.trace.caption}.`;
    clock.setDuration(method.trace.duration);
  }

  function follow(): void {
    const tick = Math.floor(clock.time);
    play.textContent = clock.playing ? "Pause" : showing ? "Play" : "Replay the walk";
    Object.assign(slider, { max: method.trace.duration, value: tick });
    counter.value = timeText(method, tick);
    showing?.moveCursors(clock.finished ? null : clock.time);
    leaders.show(showing && rankings[method.name], clock.time);
    skip.hidden = leaders.element.hidden;
    if (!showing || showing.walking === !clock.finished) return;
    showing.walking = !clock.finished;
    legend.replaceChildren(...legendElements(legendsOf([showing.look], showing.walking).shared));
  }

  play.onclick = () => {
    if (!showing) open();
    clock.toggle();
  };
  slider.oninput = () => {
    const tick = slider.valueAsNumber;
    if (!showing) open();
    clock.pause();
    clock.seek(tick);
  };
  skip.onclick = () => clock.seek(Infinity);
  speeds.onchange = () => clock.setSpeed(Number(speeds.value));
  methods.onchange = () => {
    method = run.methods[methods.selectedIndex]!;
    open();
    clock.seek(0);
  };
  close.onclick = () => {
    showing?.stage.destroy();
    showing = null;
    curves.replaceChildren();
    still!.hidden = false;
    floor.hidden = legend.hidden = close.hidden = true;
    caption.textContent = stillCaption;
    camera.reset();
    clock.pause();
    play.focus();
  };
  floor.onpointermove = ({ offsetX, offsetY }) =>
    showing?.stage.setFocus({ ...NO_FOCUS, hovered: showing.stage.screen?.nodeAt(offsetX, offsetY) ?? null });
  clock.subscribe(follow);
  follow();
  if (still) return;

  open();
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    watcher.disconnect();
    if (!prefersCalm()) clock.play();
  });
  watcher.observe(floor);
}

function timeText({ trace: { duration, signal } }: Method, tick: number): string {
  const text = `Move ${tick.toLocaleString("en")} of ${duration.toLocaleString("en")}`;
  const value = signal?.values[signal.ticks.findLastIndex((from) => from <= tick)];
  return typeof value === "number" ? `${text} · ${signal!.label} ${formatNumber(value)}` : text;
}

const replay = JSON.parse(document.getElementById("replay")!.textContent) as Replay;
document.head.append(make("style", {}, legendStyle));
void openRun(replay).then((run) => addReplay(document.getElementById("picture")!, run, replay));
