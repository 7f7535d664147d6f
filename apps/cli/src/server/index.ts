import { type Command, Option } from "commander";
import { wholeNumber } from "../arguments";
import { withOutput } from "../output";
import { parsePublicUrl, withDataDir, withEngine, withWorkerFlags } from "./flags";

const port = wholeNumber(0, 65_535);

export function register(program: Command): void {
  const serve = program
    .command("serve")
    .description("run the web app, the API, a worker, Postgres and Temporal")
    .addOption(new Option("--port <port>", "the one port; 0 takes any").env("PORT").argParser(port).default(4280))
    .addOption(
      new Option("--public-url <url>", "the address at which people reach the server, if it is behind a proxy")
        .env("AFTERSHOCK_PUBLIC_URL")
        .argParser(parsePublicUrl),
    )
    .option("--no-worker", "leave all work to `aftershock worker` processes");
  withOutput(withWorkerFlags(serve, 3), "serve", "serve --port 8080 --data-dir ~/aftershock").action(async (flags) => {
    // Express and graphql read this as they load, and otherwise make checks that are meant for development.
    process.env.NODE_ENV ??= "production";
    await (await import("./serve")).serve(flags);
  });

  const worker = program
    .command("worker")
    .description("take work from a server's queues, given DATABASE_URL and TEMPORAL_ADDRESS or its data folder")
    .option("--name <name>", "what the workers page calls it (default: host and process id)")
    .addOption(
      new Option("--metrics-port <port>", "serve /metrics and /healthz on this port")
        .env("AFTERSHOCK_METRICS_PORT")
        .argParser(port),
    );
  withOutput(withWorkerFlags(worker, 20), "worker --slots 4", "worker --device gpu").action(async (flags) =>
    (await import("./worker")).work(flags),
  );

  const admin = program
    .command("admin")
    .description("add accounts, back up and restore, with or without a running server");
  const addUser = admin
    .command("add-user <email>")
    .description("create an account with a team of its own, and print an API token for it")
    .option("--name <name>", "the person's name")
    .option("--admin", "make the account an administrator");
  withOutput(withDataDir(addUser), "admin add-user ada@example.org").action(async (email, flags) =>
    (await import("./admin")).addUser(email, flags),
  );
  const reset = admin
    .command("reset-password <email>")
    .description("print a one-time link that sets an account's password");
  withOutput(withDataDir(reset), "admin reset-password ada@example.org").action(async (email, flags) =>
    (await import("./admin")).resetPassword(email, flags),
  );
  const backup = admin.command("backup <file>").description("write everything to one file, as of one instant");
  withOutput(withDataDir(backup), "admin backup monday.backup").action(async (file, flags) =>
    (await import("./backup")).backUp(file, flags),
  );
  const restore = admin
    .command("restore <file>")
    .description("load a backup into a new data folder or an empty database");
  withOutput(withDataDir(restore), "admin restore monday.backup --data-dir restored").action(async (file, flags) =>
    (await import("./backup")).restore(file, flags),
  );

  const doctor = program.command("doctor").description("say which back end, database and engine are in use, and why");
  withOutput(withEngine(withDataDir(doctor)), "doctor").action(async (flags) =>
    (await import("./doctor")).doctor(flags),
  );
}
