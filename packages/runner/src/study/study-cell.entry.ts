import "@aftershock/questions/built-ins";
import type { EventData } from "@aftershock/events";
import { type CellRequest, fitCell } from "@aftershock/inference";
import { loadPlugins } from "@aftershock/questions/plugins/load";
import { serveTasks } from "../serve-tasks";

serveTasks(
  async ({ data, request }: { data: EventData; request: CellRequest }) => {
    await loadPlugins();
    return fitCell(data, request);
  },
  () => undefined,
);
