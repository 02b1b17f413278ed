import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { latexToHtml } from "../../web/statement/latex/convert.ts";

const html = (latex) => latexToHtml(latex).html.replaceAll("<p>", "");
const tex = String.raw;

const CASES = [
  [tex`\problemname{Sum}\section*{Input}`, "<h1>Sum</h1><h2>Input</h2>"],
  [tex`a--b 5\% \"o\'{e} {\bf x} y % note`, "a–b 5% öé <b>x</b> y "],
  [tex`\texttt{a--b <<1} \verb|\a{%|`, "<code>a--b &#60;&#60;1</code> <code>\\a{%</code>"],
  [
    tex`$a<\text{$b$}$ \[c\]`,
    '<span data-tex="inline">a&#60;\\text{$b$}</span> <span data-tex="display">c</span>',
  ],
  [
    tex`\url{https://a.example/b%20c\#d}`,
    '<a href="https://a.example/b%20c#d">https://a.example/b%20c#d</a>',
  ],
  [tex`\newcommand{\hi}[2][Hi]{#1, #2}\def\x{you}\hi{\x}!`, "Hi, you!"],
  [
    tex`\begin{itemize}\item a\begin{enumerate}\item b\end{enumerate}\item c\end{itemize}`,
    "<ul><li>a<ol><li>b</li></ol></li><li>c</li></ul>",
  ],
  [
    tex`\begin{tabular}{|l|p{2cm}|}\hline \bf a & b\&c \\ \hline \multicolumn{2}{c}{d}\\ \hline\end{tabular}`,
    '<table><tr><td colspan="1"><b>a</b></td><td colspan="1">b&#38;c</td></tr><tr><td colspan="2">d</td></tr></table>',
  ],
  [tex`\includegraphics[width=.5\textwidth]{a_b}`, '<img src="a_b" alt="" data-width="50%">'],
  [tex`See \ref{f}\caption{A}\label{f}`, "See 1<figcaption><b>1.</b> A</figcaption>"],
  [tex`a\footnote{b}`, "a<sup>1</sup><hr><ol><li>b</li></ol>"],
  [
    tex`\begin{problem}{Sum}{in}{out}{1 s}{1 MB}a\InputFile b\Examples\begin{example}\exmpfile{1}{2}\end{example}\end{problem}`,
    "<h1>Sum</h1>a<h2>Input</h2>b",
  ],
  [tex`\unheardof{a}`, "\\unheardof{a}"],
];
for (const [latex, expected] of CASES) it(`converts ${latex}`, () => assert.equal(html(latex), expected));

it("gives up on a macro that never ends", () => {
  assert.throws(() => html(tex`\def\a{\a\a}\a`), /without end/);
});

it("ends on any text, and keeps its markup as text", () => {
  const words =
    tex`{ } [ ] $ $$ \ \\ & % " <x> \item \url \href \verb \bf \begin{tabular} \begin{itemize} \end{itemize}
    \begin{verbatim} \end \includegraphics \illustration \minipage \' \[ \multicolumn width=`.split(/\s+/);
  const property = fc.property(fc.string({ unit: fc.constantFrom(...words), maxLength: 30 }), (latex) =>
    assert.doesNotMatch(html(latex), /<x/),
  );
  fc.assert(property, { seed: 1, numRuns: 1_000 });
});
