import { render } from "preact";
import { App } from "./app.tsx";
import { applyTheme } from "./theme.ts";
import { openWorkspace } from "./workspace.ts";

applyTheme();
// A link pasted into an open playground changes only the fragment, which loads nothing by itself.
addEventListener("hashchange", () => location.reload());

const { workspace, notice } = await openWorkspace();
render(<App initial={workspace} initialNotice={notice} />, document.body);
