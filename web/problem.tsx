import { render } from "preact";
import { ProblemPage } from "./problem/page.tsx";
import { applyTheme } from "./theme.ts";

applyTheme();
render(<ProblemPage id={location.pathname.split("/").at(-1) as string} />, document.body);
