/** The request's files by absolute path. */
import { FOLDER, run } from "../run.ts";

export function absolutePath(path: string, folder = FOLDER): string {
  const names: string[] = [];
  for (const name of (path.startsWith("/") ? path : `${folder}/${path}`).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

let files: Map<string, string> | undefined;

export function requestFiles(): ReadonlyMap<string, string> {
  files ??= new Map(Array.from(run.job.files, ([name, text]) => [absolutePath(name), text]));
  return files;
}
