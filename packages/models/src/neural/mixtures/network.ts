import { recurrentEncoder } from "../encoders/recurrent";
import { logNormalMixtureHead } from "../heads/log-normal-mixture";
import type { BuildNetwork } from "../network";
import type { MixtureModelOptions } from "./options";

/** LogNormMix (Shchur et al., 2020), or with `byMark` Marked-LNM (Waghmare et al., 2022). */
export function mixtureNetwork({ byMark }: { byMark: boolean }): BuildNetwork<MixtureModelOptions> {
  return (context) => {
    const { width, components } = context.spec.options;
    return {
      encoder: recurrentEncoder(context, { cell: "gru", width }),
      head: logNormalMixtureHead(context, { inputs: width, components, byMark }),
    };
  };
}
