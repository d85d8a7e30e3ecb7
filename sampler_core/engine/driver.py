"""Carrying out a plan in this process."""

from contextlib import closing
from threading import Event, Lock

from sampler_core.engine.plan import Plan
from sampler_core.engine.study import Shard
from sampler_core.engine.tally import Tally
from sampler_core.engine.threads import map_in_order
from sampler_core.errors import Cancelled
from sampler_core.progress import Progress, stage, unwatched
from sampler_core.results.result import Result


def execute(plan: Plan, threads: int = 1, progress: Progress = unwatched) -> Result:
    """Run every shard on `threads`. If `progress` raises Cancelled, the result is partial, if there is any."""
    exact = plan.run_exact(stage(progress, 0, plan.total_steps or 1, plan.exact_steps), threads)
    stop, reporting = Event(), Lock()
    steps_done = plan.exact_steps

    def run_shard(shard: Shard) -> tuple[Shard, Tally]:
        reported = 0.0

        def report(share: float) -> None:
            nonlocal reported, steps_done
            if stop.is_set():
                raise Cancelled
            with reporting:
                steps_done += max(0.0, share - reported) * plan.steps(shard)
                reported = max(reported, share)
                try:
                    progress(min(1.0, steps_done / plan.total_steps))
                except Cancelled:
                    stop.set()
                    raise

        return shard, Tally() if stop.is_set() else plan.run_shard(shard, exact, report)

    with closing(map_in_order(run_shard, plan.shards, min(threads, len(plan.shards)) or 1, stop)) as outputs:
        result = plan.conclude(exact, outputs)
    if result is None:
        raise Cancelled
    return result
