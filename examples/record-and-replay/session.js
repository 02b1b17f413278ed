import { PhaseboxClient } from "phasebox/client";
import { FileRecorder, recordPlugin, replayPlugin } from "phasebox/http";

const PROBLEM = {
  title: "Double it",
  tests: [
    { stdin: "2", expectedStdout: "4" },
    { stdin: "21", expectedStdout: "42", hidden: true },
  ],
};

const SUBMISSIONS = {
  "student-01": "prn (* 2 (int input))",
  "student-02": "prn (+ 2 (int input))",
  "student-03": "prn (* 2",
};

const PLUGINS = { record: recordPlugin, replay: replayPlugin };

const [mode, folder = "recordings"] = process.argv.slice(2);
if (!Object.hasOwn(PLUGINS, mode)) {
  console.error("Usage: node session.js record|replay [FOLDER]");
  process.exit(2);
}

const client = new PhaseboxClient({
  url: process.env.PHASEBOX_URL ?? "http://127.0.0.1:3000",
  key: process.env.PHASEBOX_KEY,
  plugins: [PLUGINS[mode](new FileRecorder(folder))],
});

await client.problems.put("example-double", PROBLEM);
for (const [student, code] of Object.entries(SUBMISSIONS)) {
  const { verdict, score, maxScore } = await client.problems.grade("example-double", { code });
  console.log(`${student}: ${verdict}, ${score} of ${maxScore}`);
}
await client.problems.delete("example-double");
