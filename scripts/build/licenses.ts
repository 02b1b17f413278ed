import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** Bundling drops the notices that libraries' licences ask us to pass on, so they are gathered in one file. */
export function writeLicenses(bundledFiles: string[]): void {
  const folders = new Set(
    bundledFiles.flatMap((file) => /^[^\0]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", [...new Set(notices)].sort().join(`\n${"-".repeat(80)}\n`));
}
