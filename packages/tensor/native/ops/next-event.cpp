// Adaptive integration of next-event densities λ_k(t) · exp(−Λ(t)) and their first moments. Each history marches from
// 0 in panels that are even in u = log(1 + t / scale), and a call tries one panel for each of some histories.
//
// Both kernels take the rule, and the numbers of the histories. The rule is rows of NODES floats: the nodes on
// [−1, 1], their weights, the two highest Legendre coefficients, and then for each node its share in the integrals
// from −1 to every node.
#include "vector-math.h"

using namespace aftershock;

namespace {

constexpr Index NODES = 9, LAST = NODES - 1;
constexpr float WIDEST = 6, NARROWEST = 1e-3f;

// As src/ops/next-event.ts lays it out.
struct March {
  float status, scale, start, width, compensator, mean;
};
constexpr float MARCHING = 0, FINISHED = 1, ABANDONED = 2;

struct Rule {
  const float *nodes, *weights, *highest, *nextHighest, *partials;

  explicit Rule(const float* rows)
      : nodes(rows), weights(rows + NODES), highest(rows + 2 * NODES), nextHighest(rows + 3 * NODES),
        partials(rows + 4 * NODES) {}

  INLINE float roughness(const float* values) const {
    return __builtin_fabsf(dot(highest, values, NODES)) + __builtin_fabsf(dot(nextHighest, values, NODES));
  }
};

struct Precision {
  float tolerance, rarest, negligible, farthest;
};

// NaN if either is.
INLINE float worse(float a, float b) { return a > b || a != a ? a : b; }

struct Panel {
  const Rule& rule;
  // [NODES] and [NODES, marks]
  const float *times, *intensities;
  Index marks;
  float survivals[NODES], slopes[NODES], compensator, lastRate, mean;

  // Returns the error of what is shared by all marks.
  INLINE float integrateTotal(const March& march) {
    float rates[NODES], densities[NODES], weighted[NODES];
    for (Index node = 0; node < NODES; node++) {
      Vec sum{};
      for (Lanes at : lanes(marks)) sum += at.load(intensities + node * marks);
      lastRate = sumLanes(sum);
      slopes[node] = (times[node] + march.scale) * march.width / 2;
      rates[node] = lastRate * slopes[node];
    }
    for (Lanes at : lanes(NODES)) {
      Vec integral = splat(march.compensator);
      for (Index node = 0; node < NODES; node++) integral += at.load(rule.partials + node * NODES) * rates[node];
      const Vec survival = exp(-integral), density = survival * at.load(rates);
      at.store(survivals, survival);
      at.store(densities, density);
      at.store(weighted, density * at.load(times));
    }
    compensator = dot(rule.weights, rates, NODES);
    mean = march.mean + dot(rule.weights, weighted, NODES);
    const float before = survivals[0], after = survivals[LAST], leastMean = mean + after * times[LAST];
    // An error in Λ matters in proportion to the share of the mass, or of the mean, that is still to come.
    const float atStake = worse(before, __builtin_fminf(1, before * times[LAST] / leastMean));
    const float massError = 30 * __builtin_fabsf(dot(rule.weights, densities, NODES) - (before - after));
    return worse(worse(rule.roughness(rates) * atStake, massError), rule.roughness(weighted) / leastMean);
  }

  // Adds the panel to `masses` and `moments` in `sums` [2, marks], and returns the largest error among the marks.
  INLINE float integrateMarks(const float* masses, const float* moments, float rarest, float* sums) const {
    Vec worst{};
    for (Lanes at : lanes(marks)) {
      Vec mass = at.load(masses), moment = at.load(moments), highest{}, nextHighest{};
      for (Index node = 0; node < NODES; node++) {
        const Vec density = at.load(intensities + node * marks) * (survivals[node] * slopes[node]);
        mass += density * rule.weights[node];
        moment += density * (rule.weights[node] * times[node]);
        highest += density * rule.highest[node];
        nextHighest += density * rule.nextHighest[node];
      }
      at.store(sums, mass);
      at.store(sums + marks, moment);
      worst = max(worst, (abs(highest) + abs(nextHighest)) / (mass + rarest));
    }
    return maxLanes(worst);
  }
};

void advance(March& march, Panel& panel, const Precision& precision, float* masses, float* moments, float* sums) {
  const Index marks = panel.marks;
  const float totalError = panel.integrateTotal(march);
  const float error = worse(totalError, panel.integrateMarks(masses, moments, precision.rarest, sums)) / precision.tolerance;
  if (error <= 1) {
    march.start += march.width;
    march.compensator += panel.compensator;
    march.mean = panel.mean;
    const float survival = panel.survivals[LAST], laterWait = panel.times[LAST] + 1 / panel.lastRate;
    const bool finished = survival * laterWait <= precision.negligible * march.mean;
    // What little is left is shared out as if the intensity stayed as it is.
    const float left = finished ? survival / panel.lastRate : 0, leftMoment = finished ? left * laterWait : 0;
    for (Lanes at : lanes(marks)) {
      const Vec intensity = at.load(panel.intensities + LAST * marks);
      at.store(masses, at.load(sums) + intensity * left);
      at.store(moments, at.load(sums + marks) + intensity * leftMoment);
    }
    march.status = panel.times[LAST] > precision.farthest ? ABANDONED : finished ? FINISHED : MARCHING;
  }
  const float factor = 0.8f * exp(log(splat(error)) * (-1.0f / 6))[0];
  march.width = __builtin_fminf(march.width * (factor > 3 ? 3 : factor > 0.15f ? factor : 0.15f), WIDEST);
  if (march.status == MARCHING && march.width < NARROWEST) march.status = ABANDONED;
}

}  // namespace

// Then: every history's march. The output is the waits at the next panel's nodes [histories, NODES].
KERNEL(nextEventWaits) {
  const Rule rule(call.inputs[0].data);
  const March* marches = reinterpret_cast<const March*>(call.inputs[2].data);
  checkIndices(call.inputs[1], call.inputs[2].dim(0));
  for (Index i = 0; i < call.inputs[1].size; i++) {
    const March& march = marches[call.inputs[1].integers()[i]];
    for (Lanes at : lanes(NODES)) {
      const Vec u = march.start + march.width / 2 * (at.load(rule.nodes) + 1.0f);
      at.store(call.outputs[0].data + i * NODES, march.scale * expm1(u));
    }
  }
}

// Then: those waits, and the intensities there [histories, NODES, marks]. Numbers: the precision. The outputs are
// changed in place: every history's march, masses and moments.
KERNEL(nextEventAdvance) {
  const Rule rule(call.inputs[0].data);
  const Precision precision{call.real(0), call.real(1), call.real(2), call.real(3)};
  const Index marks = call.outputs[1].dim(1);
  const float *waits = call.inputs[2].data, *intensities = call.inputs[3].data;
  const std::int32_t* histories = call.inputs[1].integers();
  March* marches = reinterpret_cast<March*>(call.outputs[0].data);
  float *masses = call.outputs[1].data, *moments = call.outputs[2].data;
  checkIndices(call.inputs[1], call.outputs[0].dim(0));
  parallelFor(Split(call.inputs[1].size, 8000 + 100 * marks), [&](Index begin, Index end, Index) {
    const Scratch sums(2 * marks);
    for (Index i = begin; i < end; i++) {
      Panel panel{rule, waits + i * NODES, intensities + i * NODES * marks, marks, {}, {}, 0, 0, 0};
      const Index history = histories[i];
      advance(marches[history], panel, precision, masses + history * marks, moments + history * marks, sums);
    }
  });
}
