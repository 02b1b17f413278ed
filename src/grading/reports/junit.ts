/** JUnit XML: a suite for each submission, and a case for each test. */
import type { TestResult, Verdict } from "../../schemas/grade.ts";
import { cpuSeconds, type Entry, errorInWords, feedback, firstLine, verdictInWords } from "./feedback.ts";
import { type Markup, markup } from "./markup.ts";

/** A failure is the student's. An error is a test that could not be judged. */
function elementFor(verdict: Verdict): "failure" | "error" | "skipped" | undefined {
  if (verdict === "accepted") return undefined;
  if (verdict === "skipped") return "skipped";
  return verdict === "checker_error" ? "error" : "failure";
}

function counts(entries: Entry[]): Markup {
  const tests = entries.flatMap(({ result }) => result?.tests ?? []);
  const faults = entries.filter(({ result }) => !result).length;
  const count = (element: string): number =>
    tests.filter(({ verdict }) => elementFor(verdict) === element).length;
  return markup`tests="${tests.length + faults}" failures="${count("failure")}" errors="${count("error") + faults}" skipped="${count("skipped")}" time="${cpuSeconds(tests)}"`;
}

function points({ score, maxScore }: { score: number; maxScore: number }): Markup {
  return markup`<properties><property name="score" value="${score}"/><property name="maxScore" value="${maxScore}"/></properties>`;
}

function testCase(suite: string, test: TestResult, compileError: string): Markup {
  const element = elementFor(test.verdict);
  const text = feedback(test) || (test.verdict === "compile_error" ? compileError : "");
  const message = firstLine(text) || verdictInWords(test.verdict);
  const children = [
    points(test),
    element === "skipped"
      ? markup`<skipped message="${message}"/>`
      : element && markup`<${element} type="${test.verdict}" message="${message}">${text}</${element}>`,
    test.stdout && markup`<system-out>${test.stdout}</system-out>`,
    test.stderr && markup`<system-err>${test.stderr}</system-err>`,
  ];
  return markup`    <testcase name="${test.name}" classname="${test.group ? `${suite}.${test.group}` : suite}" time="${cpuSeconds([test])}">
${children.map((child) => child && markup`      ${child}\n`)}    </testcase>\n`;
}

function testSuite(entry: Entry): Markup {
  const { name, result, fault } = entry;
  const compileError = result?.error ? errorInWords(result.error) : "";
  const content = result
    ? markup`    ${points(result)}\n${result.tests.map((test) => testCase(name, test, compileError))}`
    : markup`    <testcase name="submission" classname="${name}"><error type="not_graded" message="${fault}"/></testcase>\n`;
  return markup`  <testsuite name="${name}" ${counts([entry])}>\n${content}  </testsuite>\n`;
}

export function junitReport(entries: Entry[]): string {
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts(entries)}>
${entries.map(testSuite)}</testsuites>
`.text;
}
