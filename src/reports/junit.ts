/** JUnit XML: a suite for each submission, and a case for each test. */

import type { Entry } from "../classes/class.ts";
import type { TestResult, Verdict } from "../schemas/grade.ts";
import { cpuSeconds, errorInWords, feedback, firstLine, verdictInWords, warningsOf } from "./feedback.ts";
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

/** Those that have a value. */
function properties(values: Record<string, string | number | boolean | undefined>): Markup {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return markup`<properties>${given.map(([name, value]) => markup`<property name="${name}" value="${String(value)}"/>`)}</properties>`;
}

function testCase(suite: string, test: TestResult, compileError: string): Markup {
  const element = elementFor(test.verdict);
  const text = feedback(test) || (test.verdict === "compile_error" ? compileError : "");
  const message = firstLine(text) || verdictInWords(test.verdict);
  const children = [
    properties({ score: test.score, maxScore: test.maxScore }),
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
  const { name, id, program, late, result, fault } = entry;
  const compileError = result?.error ? errorInWords(result.error) : "";
  const content = result
    ? result.tests.map((test) => testCase(name, test, compileError))
    : markup`    <testcase name="submission" classname="${name}"><error type="not_graded" message="${fault}"/></testcase>\n`;
  const facts = properties({ score: result?.score, maxScore: result?.maxScore, id, program, late });
  const warnings = warningsOf(entry).map((warning) => `Warning: ${warning}\n`);
  const ending = warnings.length > 0 && markup`    <system-err>${warnings}</system-err>\n`;
  return markup`  <testsuite name="${name}" ${counts([entry])}>\n    ${facts}\n${content}${ending}  </testsuite>\n`;
}

export function junitReport(entries: Entry[]): string {
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts(entries)}>
${entries.map(testSuite)}</testsuites>
`.text;
}
