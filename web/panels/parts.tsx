/** Small pieces that several panels show. */
import type { JSX } from "preact";
import type { RunError, RunResult, Status } from "../../sandbox/run.ts";
import type { Verdict } from "../../src/schemas/grade.ts";
import { formatCount, SHOWN_CHARACTERS } from "../counts.ts";

type Standing = Status | Verdict | "running" | "waiting" | "stopped";

const LABELS: Record<Standing, [label: string, tone: string]> = {
  running: ["Running", "neutral"],
  waiting: ["Waiting for your input", "active"],
  stopped: ["Stopped", "neutral"],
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

export function Badge({ status }: { status: Standing }): JSX.Element {
  const [label, tone] = LABELS[status];
  return <span class={`badge ${tone}`}>{label}</span>;
}

export function TextBlock({
  title,
  text,
  kind,
}: {
  title?: string;
  text: string;
  kind: string;
}): JSX.Element {
  const hidden = text.length - SHOWN_CHARACTERS;
  return (
    <div class={`text-block ${kind}`}>
      {title && <h3>{title}</h3>}
      <pre>{text.slice(0, SHOWN_CHARACTERS)}</pre>
      {hidden > 0 && <p class="quiet">{formatCount(hidden)} more characters are not shown.</p>}
    </div>
  );
}

export function Diagnostics({
  warnings = [],
  compileOutput,
}: Pick<RunResult, "warnings" | "compileOutput">): JSX.Element {
  return (
    <>
      {warnings.length > 0 && <TextBlock title="Warnings" text={warnings.join("\n")} kind="warnings" />}
      {compileOutput && <TextBlock title="Compiler output" text={compileOutput} kind="compiler" />}
    </>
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

export function InputField({ value, onInput }: Pick<AreaProps, "value" | "onInput">): JSX.Element {
  return (
    <div class="prepared">
      <TextArea
        label="Input"
        placeholder="Leave empty to answer as the program asks"
        value={value}
        onInput={onInput}
      />
      {value && (
        <p class="quiet">
          The program reads only this.{" "}
          <button type="button" class="link" onClick={() => onInput("")}>
            Clear it to answer as it asks
          </button>
        </p>
      )}
    </div>
  );
}
