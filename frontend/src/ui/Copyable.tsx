import { Check, Copy } from "lucide-react";
import { useRef, useState } from "react";

export function Copyable({ label, text }: { label: string; text: string }) {
  const box = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<string>();

  async function copy() {
    box.current!.select();
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      // With no clipboard, as over plain HTTP, the text stays selected for the keyboard.
    }
  }

  return (
    <div className="row">
      <input ref={box} type="text" readOnly aria-label={label} value={text} onFocus={({ target }) => target.select()} />
      <button type="button" className="button" onClick={copy}>
        {copied === text ? <Check /> : <Copy />} {copied === text ? "Copied" : "Copy"}
      </button>
    </div>
  );
}
