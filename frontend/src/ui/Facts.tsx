import { Fragment } from "react";
import { formatValue } from "../format";

export function Facts({ facts }: { facts: [name: string, value: unknown][] }) {
  return (
    <dl className="facts">
      {facts.map(([name, value], position) => (
        <Fragment key={position}>
          <dt>{name}</dt>
          <dd>{formatValue(value)}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
