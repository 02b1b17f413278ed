import { currentWall, switchWall } from "../../sandbox/host/wall/index.ts";
import { SettingError } from "../environment/variables.ts";
import type { Config } from "./config.ts";

/** Call before starting a sandbox. Gives what the kernel wall will lack, or throws if it may lack nothing. */
export function applyWallSetting({ wall }: Pick<Config, "wall">): string[] {
  switchWall(wall !== "off");
  const { gaps } = currentWall();
  if (wall === "required" && gaps.length > 0)
    throw new SettingError(`PHASEBOX_WALL is "required", but the wall is incomplete. ${gaps.join(" ")}`);
  return gaps;
}
