import { Moon, Sun } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { AccountButton } from "../accounts/AccountButton";
import { useHealth } from "../api/catalogue";
import { shareKey } from "../api/sharing";
import { DARK } from "../player/palette";
import { theme, usePalette } from "../theme";
import { IconButton } from "../ui/IconButton";
import { Notice } from "../ui/Notice";

interface Props {
  title?: string;
  /** For the top bar, between the name and the theme switch. */
  bar?: ReactNode;
  children: ReactNode;
}

export function Page({ title, bar, children }: Props) {
  const dark = usePalette() === DARK;
  // Leaving a shared run loads the page afresh, without its key.
  const Home = shareKey ? "a" : Link;
  return (
    <div className="page">
      <title>{title ? `${title} · Walkscope` : "Walkscope"}</title>
      <header className="top-bar">
        <Home href="/" className="brand">
          <img src="/favicon.svg" alt="" width={24} height={24} />
          Walkscope
        </Home>
        {title && <h1 className="clipped">{title}</h1>}
        {bar ?? <span className="grow" />}
        <IconButton
          icon={dark ? Sun : Moon}
          label={dark ? "Light theme" : "Dark theme"}
          onClick={() => theme.toggle()}
        />
        <AccountButton />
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
    return (
      <Notice tone="caution">
        Part of the server is down ({health.down.join(", ")}), so new work may have to wait.
      </Notice>
    );
  }
  if (!health?.compiling) return null;
  return (
    <Notice>
      Walkscope is compiling its code, which happens only once. You can go ahead: first runs just take longer.
    </Notice>
  );
}
