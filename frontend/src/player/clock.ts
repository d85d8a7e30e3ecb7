import { clamp } from "../numbers";
import { Observable } from "../observable";

// At normal speed a walk lasts about this long, unless its steps would then drag or blur.
const SECONDS_A_WALK = 45;
const SLOWEST_TICKS_A_SECOND = 2.5;
const FASTEST_TICKS_A_SECOND = 60;
// A hidden tab gets no frames, and should carry on where it was.
const LONGEST_FRAME_SECONDS = 0.25;

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16];

/** The one clock that walkers, heat and cursors follow. Time is in ticks, and fractional in the middle of a move. */
export class Clock extends Observable {
  time = 0;
  duration = 0;
  speed = 1;
  playing = false;
  private frame = 0;

  get ticksASecond(): number {
    return this.speed * clamp(this.duration / SECONDS_A_WALK, SLOWEST_TICKS_A_SECOND, FASTEST_TICKS_A_SECOND);
  }

  get finished(): boolean {
    return this.time >= this.duration;
  }

  /** Keeps the time, or stays at the end if it was there. */
  setDuration(duration: number): void {
    const time = this.finished ? duration : this.time;
    this.duration = duration;
    this.seek(time);
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.notify();
  }

  seek(time: number): void {
    this.time = clamp(time, 0, this.duration);
    if (this.finished) this.pause();
    else this.notify();
  }

  /** Pause on a whole tick, so many ticks on or back. */
  step(ticks: number): void {
    this.pause();
    this.seek((ticks > 0 ? Math.floor(this.time) : Math.ceil(this.time)) + ticks);
  }

  play(): void {
    if (this.playing || this.duration === 0) return;
    if (this.finished) this.time = 0;
    this.playing = true;
    this.awaitFrame(null);
    this.notify();
  }

  pause(): void {
    if (this.playing) cancelAnimationFrame(this.frame);
    this.playing = false;
    this.notify();
  }

  toggle(): void {
    if (this.playing) this.pause();
    else this.play();
  }

  private awaitFrame(before: number | null): void {
    this.frame = requestAnimationFrame((now) => {
      this.awaitFrame(now);
      const seconds = Math.min((now - (before ?? now)) / 1000, LONGEST_FRAME_SECONDS);
      this.seek(this.time + seconds * this.ticksASecond);
    });
  }
}
