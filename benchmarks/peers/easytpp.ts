import type { Comparison, Harness } from "./harness";
import type { NeuralAnswer, NeuralRequest } from "./neural-side";

/** One model, sized alike on both sides. */
export interface Pairing {
  model: string;
  peerModel: string;
  options: Record<string, number>;
  peerConfig: object;
  /** Fewer for the models that keep the peer longest. */
  epochs: number;
  predicted: number;
}

const BATCH_SIZE = 64;
const LEARNING_RATE = 0.01;
const PREDICTION_BATCH_SIZE = 4;
const WHOLE_TEST_SPLIT = 400;

/** `points` is the number of integration points in each gap, for the models that sample their compensator. */
export function pairings(points: number): Pairing[] {
  const sampled = { integrationPoints: points };
  const attention = { width: 32, layers: 2, heads: 2, window: 64, ...sampled };
  // EasyTPP's SAHP has no feed-forward network.
  const transformer = { ...attention, feedForward: 0 };
  const peer = (width: number, rest: object = {}) => ({
    hidden_size: width,
    loss_integral_num_sample_per_step: points,
    ...rest,
  });
  const peerAttention = { num_layers: 2, num_heads: 2 };
  // The architecture of the S2P2 paper, which is not EasyTPP's default.
  const stateSpace = {
    P: 16,
    act_func: "gelu",
    for_loop: true,
    pre_norm: false,
    post_norm: true,
    relative_time: true,
    int_backward_variant: true,
  };
  const quick = { epochs: 8, predicted: WHOLE_TEST_SPLIT };
  const quickest = { ...quick, epochs: 20 };
  return [
    { model: "rmtpp", peerModel: "RMTPP", options: { width: 32 }, peerConfig: peer(32), ...quickest },
    {
      model: "lognormmix",
      peerModel: "IntensityFree",
      options: { width: 32, components: 16 },
      peerConfig: peer(32, { model_specs: { num_mix_components: 16 } }),
      ...quickest,
    },
    { model: "thp", peerModel: "THP", options: attention, peerConfig: peer(32, peerAttention), ...quick },
    { model: "sahp", peerModel: "SAHP", options: transformer, peerConfig: peer(32, peerAttention), ...quick },
    {
      model: "nhp",
      peerModel: "NHP",
      options: { width: 64, ...sampled },
      peerConfig: peer(64),
      epochs: 4,
      predicted: 200,
    },
    // EasyTPP gives each head a stack of its own, of the full width, so only with one head are the two the same size.
    {
      model: "attnhp",
      peerModel: "AttNHP",
      options: { ...attention, heads: 1 },
      peerConfig: peer(32, { num_layers: 2, num_heads: 1 }),
      epochs: 2,
      predicted: 40,
    },
    {
      model: "s2p2",
      peerModel: "S2P2",
      options: { width: 32, stateSize: 16, layers: 2, ...sampled },
      peerConfig: peer(32, { num_layers: 2, model_specs: stateSpace }),
      epochs: 3,
      predicted: 100,
    },
  ];
}

/** Trains and predicts with Aftershock alone. */
export function runOwnSide(
  harness: Harness,
  pairing: Pairing,
  threads: number,
  settings?: NodeJS.ProcessEnv,
): Promise<NeuralAnswer> {
  const { model, epochs, predicted } = pairing;
  const options = { ...pairing.options, epochs, batchSize: BATCH_SIZE, minSteps: 1, learningRate: LEARNING_RATE };
  const request: NeuralRequest = { data: harness.context.dataPath("benchmarks", "taxi"), model, options, predicted };
  return harness.node("benchmarks/peers/neural-side.ts", request, threads, settings);
}

/** The median, leaving out the first epoch, in which both sides warm up. */
export function epochSeconds({ training }: NeuralAnswer): number {
  const sorted = training.epochs.slice(1).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A training epoch on taxi, and next-event prediction over its test split. */
export async function compareWithEasyTpp(harness: Harness, models: Pairing[], threads: number): Promise<Comparison[]> {
  if (models.length === 0) return [];
  const requests = models.map(({ model, peerModel, peerConfig, epochs, predicted }) => ({
    data: harness.context.dataPath("benchmarks", "taxi"),
    model: peerModel,
    config: peerConfig,
    epochs,
    predicted,
    batchSize: BATCH_SIZE,
    predictionBatchSize: model === "lognormmix" ? WHOLE_TEST_SPLIT : PREDICTION_BATCH_SIZE,
    learningRate: LEARNING_RATE,
    threads,
  }));
  harness.context.log(`Running EasyTPP on ${threads} thread(s), which takes a minute or two`);
  const peers = await harness.python<NeuralAnswer[]>("benchmarks/peers/easytpp_side.py", requests, threads);
  const comparisons: Comparison[] = [];
  for (const [index, pairing] of models.entries()) {
    comparisons.push(...compareAnswers(pairing, threads, await runOwnSide(harness, pairing, threads), peers[index]));
  }
  return comparisons;
}

function compareAnswers(pairing: Pairing, threads: number, own: NeuralAnswer, peer: NeuralAnswer): Comparison[] {
  const compare = (
    task: "training" | "prediction",
    name: string,
    seconds: number,
    peerSeconds: number,
  ): Comparison => ({
    name: `${pairing.model} ${name}`,
    peer: peer.version,
    threads,
    seconds,
    peerSeconds,
    ratio: peerSeconds / seconds,
    peakMegabytes: own[task].peakMegabytes,
    peerPeakMegabytes: peer[task].peakMegabytes,
  });
  return [
    {
      ...compare("training", "epoch", epochSeconds(own), epochSeconds(peer)),
      logLikelihood: own.training.logLikelihood,
      peerLogLikelihood: peer.training.logLikelihood,
      weights: own.weights,
      peerWeights: peer.weights,
    },
    {
      ...compare("prediction", "prediction", own.prediction.seconds, peer.prediction.seconds),
      sequences: pairing.predicted,
      rmse: own.prediction.rmse,
      peerRmse: peer.prediction.rmse,
    },
  ];
}
