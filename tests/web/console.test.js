import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { Recorder } from "../../web/console/transcript.ts";
import { SHOWN_CHARACTERS } from "../../web/counts.ts";
import { needsBrowser, openPage, startBrowser, textOf, write } from "../support/browser.js";
import { startApp } from "../support/service.js";

const GREETER = 'name = input("Name? ")\nprint(f"{name} will be {int(input(\'Age? \')) + 1}")';

describe("the console", needsBrowser, async () => {
  const key = "console-key-0123456789~?>";
  const settings = { PHASEBOX_ADMIN_KEYS: key, PHASEBOX_LIVE_RUNS_PER_KEY: "1", PHASEBOX_WORKERS: "1" };
  const [browser, open, keyed] = await Promise.all([startBrowser(), startApp(), startApp(settings)]);

  async function start(test, code, { url = open.url, ...options } = {}) {
    const page = await openPage(browser, test, url, options);
    if (url === keyed.url) {
      await page.getByLabel("API key").fill(key);
      await page.keyboard.press("Enter");
    }
    await write(page, code, "python");
    await page.getByRole("button", { name: "Clear it" }).click();
    await page.keyboard.press("Control+Enter");
    return page;
  }

  const reaches = (page, state) => page.getByRole("status").getByText(state).waitFor();

  /** With the keyboard alone, so the focus must already be in the field. */
  async function answer(page, prompt, text) {
    await page.locator(`[aria-description="${prompt}"]:focus`).waitFor();
    await page.keyboard.type(`${text}\n`);
  }

  it("answers two prompts of a Python program", async (test) => {
    const page = await start(test, GREETER);
    await reaches(page, "Waiting for your input");
    assert.equal(await page.getByRole("log").textContent(), "Name? ");
    assert.equal(await page.locator('[aria-busy="true"]').count(), 0);
    await answer(page, "Name?", "Žofie <b>");
    await answer(page, "Age?", "11");
    await reaches(page, "Finished");
    assert.equal(await textOf(page, "[role=log]:focus"), "Name? Žofie <b>\nAge? 11\nŽofie <b> will be 12\n");
  });

  it("takes pasted lines and the end of the input, on a phone", async (test) => {
    const phone = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
    const page = await start(test, "import sys\nprint(sum(map(int, sys.stdin)))", phone);
    await page.getByLabel("Your answer").fill("1\n2\n");
    await page.getByRole("button", { name: "Send" }).tap();
    await page.getByLabel("Your answer").fill("4");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    await page.getByRole("button", { name: "End input" }).tap();
    await reaches(page, "Finished");
    assert.equal(await page.getByRole("log").textContent(), "1\n2\n4\n7\n");
  });

  it("shows output as it comes, and keeps it after a stop", async (test) => {
    const page = await start(test, 'import time\nwhile True:\n  print("tick"); time.sleep(0.1)');
    await page.getByRole("log").getByText("tick").first().waitFor();
    await page.getByRole("button", { name: "Stop the program" }).click();
    await reaches(page, "Stopped");
    assert.match(await page.getByRole("log").textContent(), /^tick\n/);
  });

  it("runs without a console where WebSockets are blocked, and says so", async (test) => {
    const before = (page) => page.routeWebSocket(/live/, (socket) => socket.close());
    const page = await start(test, 'print("ran")', { before });
    assert.match(await textOf(page, ".remark"), /could not connect/);
    assert.equal(await textOf(page, ".stdout pre"), "ran\n");
  });

  it("sends the key, and does without a console when the key has no more", async (test) => {
    const first = await start(test, GREETER, { url: keyed.url });
    await reaches(first, "Waiting for your input");
    const second = await start(test, 'print("ran")', { url: keyed.url });
    assert.match(await textOf(second, ".remark"), /Too many consoles/);
    await first.keyboard.press("Control+c");
    await reaches(first, "Stopped");
  });
});

it("a transcript keeps the end of what was written, and counts the rest", () => {
  const step = fc.record({
    kind: fc.constantFrom("stdout", "typed"),
    length: fc.integer({ min: 1, max: 70_000 }),
    isShown: fc.boolean(),
  });
  const property = fc.property(fc.array(step), (steps) => {
    const recorder = new Recorder();
    let whole = "";
    for (const [index, { kind, length, isShown }] of steps.entries()) {
      const text = String(index % 10).repeat(length);
      recorder.add(kind, text);
      whole += text;
      if (isShown) recorder.snapshot();
    }
    const { pieces, dropped } = recorder.snapshot();
    assert.equal(dropped, Math.max(0, whole.length - SHOWN_CHARACTERS));
    assert.ok(pieces.map(({ text }) => text).join("") === whole.slice(dropped));
  });
  fc.assert(property, { seed: 1 });
});
