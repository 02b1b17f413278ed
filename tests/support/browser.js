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
