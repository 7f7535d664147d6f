import { buildWorkflowBundle } from "@aftershock/worker";

await buildWorkflowBundle();
