import type { JSX } from "preact";
import type { GradeResult, TestResult } from "../../src/schemas/grade.ts";
import { Badge, ErrorCard, formatCount, TextBlock } from "./parts.tsx";

export interface Expectation {
  stdin?: string;
  expectedStdout?: string;
  expectedValue?: unknown;
}

interface Props {
  result: GradeResult;
  expectationOf(name: string, index: number): Expectation | undefined;
}

const points = ({ score, maxScore }: { score: number; maxScore: number }): string =>
  `${formatCount(score)} / ${formatCount(maxScore)}`;

export function Verdicts({ result, expectationOf }: Props): JSX.Element {
  const firstFailure = result.tests.find(({ verdict, usage }) => verdict !== "accepted" && usage);
  return (
    <>
      <div class="summary" role="status">
        <Badge status={result.verdict} />
        <strong>{points(result)} points</strong>
      </div>
      {result.error ? (
        <ErrorCard error={result.error} />
      ) : (
        <div class="verdicts">
          {result.tests.map((test, index) => (
            <details key={index} open={test === firstFailure}>
              <summary>
                <span class="name">{test.name}</span>
                <span class="quiet">{points(test)}</span>
                <Badge status={test.verdict} />
              </summary>
              <Details test={test} expectation={expectationOf(test.name, index) ?? {}} />
            </details>
          ))}
        </div>
      )}
    </>
  );
}

function Details({ test, expectation }: { test: TestResult; expectation: Expectation }): JSX.Element {
  if (!test.usage)
    return (
      <p class="quiet">
        {test.message ?? (test.verdict === "skipped" ? "This test was not run." : "This test is hidden.")}
      </p>
    );
  const { stdin, expectedStdout, expectedValue } = expectation;
  const compared = (expected: string, actual: string): JSX.Element => (
    <div class="compared">
      <TextBlock title="Expected" text={expected} kind="expected" />
      <TextBlock title="Actual" text={actual} kind="actual" />
    </div>
  );
  return (
    <div class="test-details">
      {test.error ? <ErrorCard error={test.error} /> : test.message && <p>{test.message}</p>}
      {test.hint && <p class="hint">{test.hint}</p>}
      {stdin && <TextBlock title="Input" text={stdin} kind="stdin" />}
      {expectedStdout !== undefined && compared(expectedStdout, test.stdout ?? "")}
      {expectedValue !== undefined &&
        compared(JSON.stringify(expectedValue), JSON.stringify(test.returnValue))}
      <p class="quiet">{formatCount(test.usage.steps)} steps</p>
    </div>
  );
}
