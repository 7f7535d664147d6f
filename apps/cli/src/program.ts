import { PRODUCT_VERSION } from "@aftershock/base/installation";
import { Command } from "commander";
import { collect } from "./arguments";
import * as automation from "./automation";
import * as changepoints from "./changepoints";
import * as dashboards from "./dashboards";
import * as data from "./data";
import * as models from "./models";
import * as notifications from "./notifications";
import * as questions from "./questions";
import * as remote from "./remote";
import * as server from "./server";

/** The whole command tree. Each group loads its heavy code only when one of its commands runs. */
export function createProgram(): Command {
  const program = new Command("aftershock")
    .description("Fit point-process models to event data: what happens next, when, where, why, and when it changed.")
    .version(PRODUCT_VERSION)
    .showSuggestionAfterError()
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
    .option(
      "--plugin <file>",
      "with any command: load models, objectives and detectors from this module; may be repeated (env: AFTERSHOCK_PLUGINS)",
      collect,
    )
    .hook("preAction", async (root) => {
      const { loadPlugins } = await import("@aftershock/questions/plugins/load");
      await loadPlugins(root.opts().plugin);
    });
  program.commandsGroup("Data files:");
  data.register(program);
  program.commandsGroup("Questions, of files or with --run and --dataset of a server:");
  questions.register(program);
  models.register(program);
  changepoints.register(program);
  program.commandsGroup("Running a server:");
  server.register(program);
  program.commandsGroup("Using a server (AFTERSHOCK_URL, AFTERSHOCK_TOKEN):");
  remote.register(program);
  automation.register(program);
  dashboards.register(program);
  notifications.register(program);
  return program;
}
