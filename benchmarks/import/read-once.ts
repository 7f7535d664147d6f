// Reads one file in a process of its own, so that the peak of memory is that of this read alone.
import { countEvents, readData } from "@aftershock/events";

const began = performance.now();
const { log } = await readData(process.argv[2]);
const seconds = (performance.now() - began) / 1000;
process.stdout.write(
  JSON.stringify({ events: countEvents(log), seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }),
);
