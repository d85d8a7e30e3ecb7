interface Placed {
  nodes: number[];
  x: number[];
  y: number[];
}

/** `fresh` turned, and perhaps mirrored, so that the nodes which it shares with `before` lie about where they lay. */
export function aligned<Fresh extends Placed>(fresh: Fresh, before: Placed): Fresh {
  const placeBefore = new Map(before.nodes.map((node, place) => [node, place]));
  const shared = fresh.nodes.flatMap((node, now) => {
    const then = placeBefore.get(node);
    return then === undefined ? [] : { now, then };
  });
  if (shared.length < 3) return fresh;
  const sum = (term: (pair: (typeof shared)[number]) => number) => shared.reduce((all, pair) => all + term(pair), 0);
  const covariance = (own: number[], other: number[]) =>
    sum(({ now, then }) => own[now]! * other[then]!) -
    (sum(({ now }) => own[now]!) * sum(({ then }) => other[then]!)) / shared.length;
  const [straight, mirrored] = [fresh.y, fresh.y.map((y) => -y)].map((ys) => {
    const along = covariance(fresh.x, before.x) + covariance(ys, before.y);
    const across = covariance(fresh.x, before.y) - covariance(ys, before.x);
    return { ys, fit: Math.hypot(along, across), angle: Math.atan2(across, along) };
  });
  const { ys, angle } = mirrored!.fit > straight!.fit ? mirrored! : straight!;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    ...fresh,
    x: fresh.x.map((x, place) => x * cos - ys[place]! * sin),
    y: fresh.x.map((x, place) => x * sin + ys[place]! * cos),
  };
}
