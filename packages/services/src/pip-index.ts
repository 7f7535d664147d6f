import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const PUBLIC_INDEX = "https://pypi.org/simple";

/** The package index that pip would use: that of its variable, else of its configuration files, else the public one. */
export function pipIndexUrl(env: NodeJS.ProcessEnv = process.env): string {
  const userConfig = env.XDG_CONFIG_HOME || join(homedir(), ".config");
  const filesByRank = [
    env.PIP_CONFIG_FILE,
    env.VIRTUAL_ENV && join(env.VIRTUAL_ENV, "pip.conf"),
    join(userConfig, "pip/pip.conf"),
    join(homedir(), "Library/Application Support/pip/pip.conf"),
    join(homedir(), ".pip/pip.conf"),
    "/etc/pip.conf",
    "/etc/xdg/pip/pip.conf",
  ];
  const configured = filesByRank
    .flatMap((file) => (file && existsSync(file) ? readFileSync(file, "utf8") : []))
    .map((text) => /^index[-_]url\s*[=:]\s*(\S+)/m.exec(text)?.[1])
    .find(Boolean);
  return env.PIP_INDEX_URL || configured || PUBLIC_INDEX;
}
