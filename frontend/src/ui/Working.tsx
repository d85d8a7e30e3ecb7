import { LoaderCircle } from "lucide-react";

interface Props {
  label: string;
  /** From 0 to 1, where it is known. */
  progress?: number;
  onCancel?: () => void;
}

export function Spinner() {
  return <LoaderCircle className="spinning" />;
}

export function Working({ label, progress, onCancel }: Props) {
  return (
    <div className="stack tight">
      <div className="row muted">
        <Spinner />
        <span className="grow" role="status">
          {label}
        </span>
        {progress !== undefined && <span>{Math.floor(progress * 100)}%</span>}
        {onCancel && (
          <button type="button" className="button small" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
      {progress !== undefined && <progress aria-label={label} value={progress} />}
    </div>
  );
}
