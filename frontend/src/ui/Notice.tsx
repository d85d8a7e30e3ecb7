import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

const ICONS = { plain: Info, caution: TriangleAlert, problem: CircleAlert };

export function Notice({ tone = "plain", children }: { tone?: keyof typeof ICONS; children: ReactNode }) {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "problem" ? "alert" : "status"}>
      <Icon />
      <p className="grow">{children}</p>
    </div>
  );
}

/** An error's sentence, if there is an error. */
export function Problem({ error }: { error: { message: string } | null | undefined }) {
  return error ? <Notice tone="problem">{error.message}</Notice> : null;
}

export function Notes({ notes }: { notes: string[] }) {
  if (!notes.length) return null;
  return (
    <ul className="notes">
      {notes.map((note, position) => (
        <li key={position}>{note}</li>
      ))}
    </ul>
  );
}
