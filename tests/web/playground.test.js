import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { describe, it } from "node:test";
import { promisify } from "node:util";
import { editor, needsBrowser, openPage, startBrowser, textOf, write } from "../support/browser.js";
import { startApp } from "../support/service.js";

describe("the playground", needsBrowser, async () => {
  const [browser, { url, http }] = await Promise.all([startBrowser(), startApp()]);

  const visit = (test, address = url, options = {}) => openPage(browser, test, address, options);

  async function submit(page) {
    await page.keyboard.press("Control+Enter");
    await page.locator('.toolbar .primary:not([aria-label="Stop"])').waitFor();
    await page.locator(".summary").waitFor();
  }

  async function copied(page, button) {
    await page.getByRole("button", { name: button }).click();
    await page.getByRole("alert").getByText("copied").waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  }

  it("runs and highlights a program in each language", async (test) => {
    const page = await visit(test);
    const programs = {
      phase: "prn (* 2 (int input))\nreturn 'done'",
      phel: '(def n (php/intval (php/readline))) (println (* 2 n)) "done"',
      javascript: 'const n = require("fs").readFileSync(0, "utf8"); console.log(2 * n); "done"',
      typescript: 'const n: number = +require("fs").readFileSync(0, "utf8"); console.log(2 * n); "done"',
    };
    for (const [language, code] of Object.entries(programs)) {
      await write(page, code, language);
      await page.getByLabel("Input").fill("21");
      await submit(page);
      assert.equal(await textOf(page, ".stdout pre"), "42\n", language);
      assert.match(await textOf(page, ".returned pre"), /done/);
      assert.match(await textOf(page, ".token-keyword"), /^(?:prn|def|const)$/);
    }
  });

  it("underlines an error at its line with the hint, until the code changes", async (test) => {
    const page = await visit(test);
    await write(page, "let total 1\nprn ['😀' totl]");
    await submit(page);
    assert.equal(await textOf(page, ".error-line"), "prn ['😀' totl]");
    assert.equal(await textOf(page, ".error-mark"), "totl");
    assert.equal(await textOf(page, ".error-note"), "Did you mean 'total'?");
    await editor(page).press("x");
    await page.locator(".error-mark").waitFor({ state: "detached" });
  });

  it("applies limits, and fills the gauge", async (test) => {
    const page = await visit(test);
    await page.getByText("Limits and seed").click();
    await page.getByLabel("Steps", { exact: true }).fill("50");
    await submit(page);
    assert.match(await textOf(page, ".summary"), /Step limit/);
    assert.equal(await page.getByRole("progressbar").getAttribute("aria-valuetext"), "50 of 50 steps");
  });

  it("keeps markup in output and errors as text", async (test) => {
    const markup = "<img src=x onerror=alert(1)>";
    const page = await visit(test);
    await write(page, `prn '${markup}'\nint '${markup}'`);
    await submit(page);
    assert.equal(await textOf(page, ".stdout pre"), `${markup}\n`);
    assert.ok((await textOf(page, ".error-card")).includes(markup));
    assert.equal(await page.locator("main img[src=x]").count(), 0);
  });

  it("grades against written cases, with expected beside actual", async (test) => {
    const page = await visit(test);
    await page.getByRole("tab", { name: "Run" }).press("ArrowRight");
    await page.getByRole("button", { name: "Add a test" }).click();
    await page.getByLabel("Input 4").fill("2");
    await page.getByLabel("Expected output 4").fill("7");
    await submit(page);
    assert.match(await textOf(page, ".summary"), /Wrong answer.*3 \/ 4/);
    assert.deepEqual(await page.locator("[open] .compared pre").allTextContents(), ["7", "1\n"]);
  });

  it("grades against a stored problem, and shows nothing of its hidden tests", async (test) => {
    const tests = [
      { stdin: "1", expectedStdout: "2" },
      { stdin: "4321", expectedStdout: "8642", hidden: true },
    ];
    await http.put("/problems/double").send({ title: "Double it", tests }).expect(201);
    const page = await visit(test);
    await write(page, "prn input");
    await page.getByRole("tab", { name: "Tests" }).click();
    await page.getByLabel("Grade against").selectOption("double");
    await submit(page);
    await page.locator("[open] .compared").waitFor();
    assert.deepEqual(await page.locator(".compared pre").allTextContents(), ["2", "1\n"]);
    assert.doesNotMatch(await textOf(page, "main"), /4321|8642/);
  });

  it("keeps a draft over a reload, and opens a shared link for someone else", async (test) => {
    const page = await visit(test);
    await write(page, '(println "žába 🐸")', "phel");
    await page.reload();
    assert.equal(await editor(page).textContent(), '(println "žába 🐸")');

    const link = await copied(page, "Share");
    const other = await visit(test, link);
    await editor(other).waitFor();
    await submit(other);
    assert.equal(await textOf(other, ".stdout pre"), "žába 🐸\n");
    assert.match(await textOf(await visit(test, link.slice(0, -9)), ".notice"), /damaged/);
  });

  it("copies a curl command that a shell runs", async (test) => {
    const page = await visit(test);
    await write(page, "prn 'it\\'s $HOME `id`'");
    const { stdout } = await promisify(execFile)("sh", ["-c", await copied(page, "Copy as curl")], {
      env: { PATH: process.env.PATH },
    });
    assert.equal(JSON.parse(stdout).stdout, "it's $HOME `id`\n");
  });

  it("asks for a key when the service needs one", async (test) => {
    const key = "playground-key-0123456789";
    const page = await visit(test, (await startApp({ PHASEBOX_API_KEYS: key, PHASEBOX_WORKERS: "1" })).url);
    for (const [prompt, attempt] of [
      ["Ask whoever", "wrong"],
      ["not accepted", key],
    ]) {
      await page.getByRole("dialog").getByText(prompt).waitFor();
      await page.getByLabel("API key").fill(attempt);
      await page.keyboard.press("Enter");
    }
    await submit(page);
    assert.equal(await textOf(page, ".stdout pre"), "111\n");
    assert.ok(!(await copied(page, "Copy as curl")).includes(key));
  });

  it("fits a phone, and switches from dark to light", async (test) => {
    const page = await visit(test, url, { viewport: { width: 360, height: 640 }, colorScheme: "dark" });
    await page.getByRole("button", { name: "Run" }).click();
    await page.locator(".summary").waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const dark = await background();
    await page.getByRole("button", { name: /light and dark/ }).click();
    assert.notEqual(await background(), dark);
  });
});
