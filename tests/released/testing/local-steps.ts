import { type Step, step } from "./script";

const DATA = "events sequences start end";
const SCORES = "model objective events logLikelihood timeLogLikelihood markLogLikelihood";
const WINDOW = "model from to mark horizon samples";
const TINY_DIFFUSION = "--set epochs=1 --set minSteps=1 --set width=8";

/** Every command that needs no server. */
export const LOCAL_STEPS: Step[] = [
  step("inspect @visits.csv", `${DATA} count format`),
  step("inspect @quakes.csv", `${DATA} count format`),
  step("convert @quakes.csv --out @quakes.parquet", `${DATA} format`),
  step("models", "name"),
  step("models hawkes", "name"),
  step("detectors", "name"),
  step("detectors hawkes", "name"),
  step("simulate", "name"),

  step("fit @visits.csv --model poisson --out @poisson.safetensors", SCORES),
  step("fit @visits.csv --model hawkes --seed 3 --out @hawkes.safetensors", SCORES),
  step("fit @quakes.csv --model hawkes --split 0.6,0.2,0.2 --out @dated.safetensors", SCORES),
  step("fit @quakes.csv --model kde --set window=16 --out @kde.safetensors", "model events"),
  step("fit @quakes.csv --model etas --set iterations=5", "model events"),
  step(`fit @quakes.csv --model dstpp ${TINY_DIFFUSION} --out @dstpp.safetensors`, "model events"),

  step("evaluate @hawkes.safetensors @visits.csv", SCORES),
  step("evaluate @hawkes.safetensors @visits.csv --part test --wait-cut 1 --rare-threshold 0.4", SCORES),
  step("evaluate @kde.safetensors @quakes.csv --part test", "model events"),
  step("compare @hawkes.safetensors @poisson.safetensors @visits.csv", `${SCORES} difference`),

  step("predict @hawkes.safetensors @visits.csv --density-points 3 --wait-cut 1", "model mark expectedWait"),
  step("predict @dated.safetensors @quakes.csv --at 2021-02-01 --quantiles 0.1,0.9", "model expectedWait"),
  step("predict @kde.safetensors @quakes.csv", "model"),
  step("forecast @hawkes.safetensors @visits.csv --horizon 2 --samples 50 --paths 1", WINDOW),
  step("forecast @dated.safetensors @quakes.csv --horizon 7d --at 2021-02-01 --samples 50 --quantiles 0.1,0.9", WINDOW),
  step("simulate @hawkes.safetensors --events 5 --sequences 2 --out @drawn.csv", "events sequences"),
  step("simulate hawkes --horizon 100 --seed 1 --out @process.csv", DATA),
  step("fit @process.csv --model poisson --out @unmarked.safetensors", SCORES),
  step("evaluate @unmarked.safetensors @process.csv --truth hawkes", SCORES),
  step("sample @kde.safetensors @quakes.csv --samples 20", "model samples"),
  step("sample @kde.safetensors @quakes.csv --at 2021-02-01 --horizon 3d --samples 20 --out @map.geojson", WINDOW),
  step("denoise @dstpp.safetensors @quakes.csv --samples 3 --steps 2", "model"),

  step(
    "explain @hawkes.safetensors @visits.csv --sequence-id south --limit 6 --event 5 --without 3,4 --coupling --points 3",
    "model index time mark lifetimeInfluence",
  ),
  step("explain @dated.safetensors @quakes.csv --limit 3", "model index time"),
  step("explain @hawkes.safetensors @visits.csv --by-mark", "model marks"),
  step("explain @dated.safetensors @quakes.csv --decluster @catalogue.csv", "events"),
  step("changepoints @quakes.csv --method poisson --count 1 --curves", "method"),
  step("changepoints @visits.csv --method poisson --count 1 --separate", "method"),
  step("analyze @quakes.csv --model hawkes --horizon 7d --out @report.html"),
  step("doctor --data-dir @unused --engine embedded"),
];
