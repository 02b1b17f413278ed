import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { GradeResult } from "../../src/schemas/grade.ts";
import type { ProblemList, ProblemView } from "../../src/schemas/problem.ts";
import { send } from "../api.ts";
import { sheetOf, type TestCase, type Workspace, withSheet } from "../workspace.ts";
import { TextArea } from "./parts.tsx";
import { type Expectation, Verdicts } from "./verdicts.tsx";

export interface FinishedGrading {
  result: GradeResult;
  /** The cases as they were sent. Absent for a stored problem. */
  tests: TestCase[] | undefined;
}

interface Props {
  workspace: Workspace;
  grading: FinishedGrading | undefined;
  onChange(workspace: Workspace): void;
  onFailure(error: Error): void;
}

function useAnswer<Answer>(path: string | undefined, onFailure: (error: Error) => void): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    setAnswer(undefined);
    const leaving = new AbortController();
    if (path)
      send<Answer>({ path }, leaving.signal).then(
        setAnswer,
        (error) => leaving.signal.aborted || onFailure(error),
      );
    return () => leaving.abort();
  }, [path, onFailure]);
  return answer;
}

export function TestsPanel({ workspace, grading, onChange, onFailure }: Props): JSX.Element {
  const { problem: id } = workspace;
  const problems = useAnswer<ProblemList>("problems", onFailure)?.problems ?? [];
  const problem = useAnswer<ProblemView>(id && `problems/${encodeURIComponent(id)}?view=student`, onFailure);
  const expectationOf = (name: string, index: number): Expectation | undefined =>
    grading?.tests?.[index] ?? problem?.tests.find((test) => test.name === name);

  return (
    <>
      <section class="inputs">
        <label class="field">
          <span>Grade against</span>
          <select
            value={id ?? ""}
            onChange={({ currentTarget }) =>
              onChange({ ...workspace, problem: currentTarget.value || undefined })
            }
          >
            <option value="">My own test cases</option>
            {problems.map((stored) => (
              <option key={stored.id} value={stored.id}>
                {stored.title ?? stored.id} ({stored.testCount} tests)
              </option>
            ))}
            {id && !problems.some((stored) => stored.id === id) && <option value={id}>{id}</option>}
          </select>
        </label>
        {id ? (
          <p class="statement">{problem?.description}</p>
        ) : (
          <Cases
            tests={sheetOf(workspace).tests}
            onChange={(tests) => onChange(withSheet(workspace, { tests }))}
          />
        )}
      </section>
      <section class="results">
        {grading ? (
          <Verdicts result={grading.result} expectationOf={expectationOf} />
        ) : (
          <p class="empty">Grade the program to see each test's verdict.</p>
        )}
      </section>
    </>
  );
}

function Cases({ tests, onChange }: { tests: TestCase[]; onChange(tests: TestCase[]): void }): JSX.Element {
  return (
    <>
      {tests.map((test, index) => (
        <div class="case" key={index}>
          <TextArea
            label={`Input ${index + 1}`}
            value={test.stdin}
            onInput={(stdin) => onChange(tests.with(index, { ...test, stdin }))}
          />
          <TextArea
            label={`Expected output ${index + 1}`}
            value={test.expectedStdout}
            onInput={(expectedStdout) => onChange(tests.with(index, { ...test, expectedStdout }))}
          />
          <button
            type="button"
            class="plain"
            aria-label={`Remove test ${index + 1}`}
            onClick={() => onChange(tests.toSpliced(index, 1))}
          >
            ×
          </button>
        </div>
      ))}
      <button
        type="button"
        class="add"
        onClick={() => onChange([...tests, { stdin: "", expectedStdout: "" }])}
      >
        Add a test
      </button>
    </>
  );
}
