const LONGEST_STEM = 80;

/** A graph's name in any script, less its extension, what file systems refuse or read as a path, and
 * what could disguise ours. */
export function fileStem(name: string, analysis?: string): string {
  const plain = name
    .replace(/\.[a-z]{1,7}(\.(gz|bz2|xz|zip))?$/i, "")
    .replace(/[\p{Cc}\p{Bidi_Control}<>:"/\\|?*\s]+/gu, "-")
    .replace(/^[-.]+|[-.]+$/g, "");
  const stem = [...plain].slice(0, LONGEST_STEM).join("") || "walkscope";
  return analysis ? `${stem}-${analysis}` : stem;
}
