/** Small pieces that both panels show. */
import type { JSX } from "preact";
import type { RunError, Status } from "../../sandbox/run.ts";
import type { Verdict } from "../../src/schemas/grade.ts";

const LABELS: Record<Status | Verdict, [label: string, tone: string]> = {
  ok: ["Finished", "good"],
  accepted: ["Accepted", "good"],
  wrong_answer: ["Wrong answer", "bad"],
  compile_error: ["Compile error", "bad"],
  runtime_error: ["Runtime error", "bad"],
  step_limit: ["Step limit", "limit"],
  time_limit: ["Time limit", "limit"],
  memory_limit: ["Memory limit", "limit"],
  output_limit: ["Output limit", "limit"],
  skipped: ["Skipped", "neutral"],
  checker_error: ["Checker error", "neutral"],
};

/** Laying out megabytes of text would freeze the page. */
const SHOWN_CHARACTERS = 100_000;

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

export function Badge({ status }: { status: Status | Verdict }): JSX.Element {
  const [label, tone] = LABELS[status];
  return <span class={`badge ${tone}`}>{label}</span>;
}

export function TextBlock({ title, text, kind }: { title: string; text: string; kind: string }): JSX.Element {
  const hidden = text.length - SHOWN_CHARACTERS;
  return (
    <div class={`text-block ${kind}`}>
      <h3>{title}</h3>
      <pre>{text.slice(0, SHOWN_CHARACTERS)}</pre>
      {hidden > 0 && <p class="quiet">{formatCount(hidden)} more characters are not shown.</p>}
    </div>
  );
}

export function ErrorCard({ error }: { error: RunError }): JSX.Element {
  const { type, message, hint, line, column, file, trace } = error;
  const place = [file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(", ");
  return (
    <div class="error-card">
      <h3>
        {type} <span class="quiet">{place}</span>
      </h3>
      <p>{hint && message.endsWith(hint) ? message.slice(0, -hint.length) : message}</p>
      {hint && <p class="hint">{hint}</p>}
      {trace.length > 1 && (
        <pre class="quiet">{trace.map((frame) => `in ${frame.function}, line ${frame.line}`).join("\n")}</pre>
      )}
    </div>
  );
}

interface AreaProps {
  label: string;
  value: string;
  placeholder?: string;
  onInput(value: string): void;
}

export function TextArea({ label, value, placeholder, onInput }: AreaProps): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <textarea
        rows={2}
        spellcheck={false}
        autocapitalize="off"
        placeholder={placeholder}
        value={value}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
    </label>
  );
}
