import type { ReactNode } from "react";

export function Section({
  title,
  className = "",
  children,
}: {
  title: string;
  className?: string;
  children: ReactNode;
}) {
  return (
    <section className={`stack section ${className}`} aria-label={title}>
      <h2 className="heading">{title}</h2>
      {children}
    </section>
  );
}
