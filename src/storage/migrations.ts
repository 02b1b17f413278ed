/**
 * The schema, as the steps that build it. A database's `user_version` is how many it has had, so a step that
 * has been released is never changed: add another at the end.
 */
export const MIGRATIONS: readonly string[] = [
  // The summary comes first, so that a listing does not have to page through the tests.
  "CREATE TABLE problems (id TEXT PRIMARY KEY, summary TEXT NOT NULL, document TEXT NOT NULL) STRICT",
];
