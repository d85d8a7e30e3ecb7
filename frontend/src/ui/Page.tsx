import { Moon, Sun } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useHealth } from "../api/catalogue";
import { DARK } from "../player/palette";
import { theme, usePalette } from "../theme";
import { IconButton } from "./IconButton";
import { Notice } from "./Notice";

interface Props {
  title?: string;
  /** For the top bar, between the name and the theme switch. */
  bar?: ReactNode;
  children: ReactNode;
}

export function Page({ title, bar, children }: Props) {
  const dark = usePalette() === DARK;
  return (
    <div className="page">
      <title>{title ? `${title} · Walkscope` : "Walkscope"}</title>
      <header className="top-bar">
        <Link href="/" className="brand">
          <img src="/favicon.svg" alt="" width={24} height={24} />
          Walkscope
        </Link>
        {title && <h1 className="clipped">{title}</h1>}
        {bar ?? <span className="grow" />}
        <IconButton
          icon={dark ? Sun : Moon}
          label={dark ? "Light theme" : "Dark theme"}
          onClick={() => theme.toggle()}
        />
      </header>
      <div className="banner">
        <ServerNotice />
      </div>
      {children}
    </div>
  );
}

function ServerNotice() {
  const { data: health, error } = useHealth();
  if (error) return <Notice tone="caution">{error.message}</Notice>;
  if (health && !health.ok) {
    const silent = !health.database ? "database does" : !health.broker ? "broker does" : "workers do";
    return <Notice tone="caution">The server’s {silent} not answer, so new work has to wait.</Notice>;
  }
  if (!health?.compiling) return null;
  return (
    <Notice>The kernels are compiling, which happens only once. You can go ahead: first runs just take longer.</Notice>
  );
}
