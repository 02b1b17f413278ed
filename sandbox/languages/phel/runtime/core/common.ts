/** The topics that most programs need, loaded together. */
import type { Definitions } from "../natives.ts";
import { definitions as functions } from "./functions.ts";
import { definitions as generators } from "./generators.ts";
import { definitions as maps } from "./maps.ts";
import { definitions as reducers } from "./reducers.ts";
import { definitions as threading } from "./threading.ts";
import { definitions as transforms } from "./transforms.ts";

export const topics: Definitions[] = [transforms, reducers, generators, maps, threading, functions];
