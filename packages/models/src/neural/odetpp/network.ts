import type { Tensor } from "@aftershock/tensor";
import type { Network, NetworkContext } from "../network";
import { JumpOde } from "../ode/jump-ode";
import { odeHead } from "../ode/ode-head";
import type { JumpOdeOptions } from "../ode/options";

/** The time part of Jia and Benson, Neural Jump Stochastic Differential Equations. */
export function buildNetwork(context: NetworkContext<JumpOdeOptions>): Network<Tensor> {
  const ode = new JumpOde(context);
  return { encoder: ode.encoder(), head: odeHead(context, ode) };
}
