import type { ReactNode } from "react";

interface Props {
  className?: string;
  onFile: (file: File) => void;
  children: ReactNode;
}

export function FileButton({ className = "", onFile, children }: Props) {
  return (
    <label className={`button ${className}`}>
      {children}
      <input
        type="file"
        className="unseen"
        onChange={({ target }) => {
          if (target.files?.[0]) onFile(target.files[0]);
          // So that the same file, mended, can be chosen again.
          target.value = "";
        }}
      />
    </label>
  );
}
