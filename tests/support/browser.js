import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

const candidates = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);

/** For a suite's options. Under CI nothing is skipped, so a missing browser fails. */
export const needsBrowser = {
  skip:
    !executablePath &&
    process.env.CI !== "true" &&
    "Chromium is not installed; put it on PATH or set CHROMIUM",
};

export async function startBrowser() {
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  after(() => browser.close());
  return browser;
}

/** A visitor with nothing stored. The test fails on any script error, policy violation or outside request. */
export async function openPage(browser, test, address, { before, ...options } = {}) {
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    "request",
    (request) => request.url().startsWith(new URL(address).origin) || faults.push(request.url()),
  );
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await before?.(page);
  await page.goto(address);
  return page;
}

export const editor = (page) => page.getByRole("textbox", { name: "Program" });
export const textOf = (page, selector) => page.locator(selector).first().textContent();

export async function write(page, code, language) {
  if (language) await page.getByLabel("Language").selectOption(language);
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await page.keyboard.insertText(code);
}
