// Log-likelihoods of intensities softplus(logit), with their gradients. The first two inputs of each kernel are the
// weights of the points [rows, points] and the marks of the first rows' events; the others give the logits. A block of
// rows goes all the way to its score and back while it is in the first cache.
#include "gemm.h"
#include "relaxation.h"

using namespace aftershock;

namespace {

// Below this a softplus equals the exponential to float precision, and may underflow.
constexpr float EXPONENTIAL_RANGE = -20;
constexpr Index BLOCK_FLOATS = 2048;

INLINE Sloped logSoftplus(Vec x) {
  const Sloped rate = softplusSloped(max(splat(EXPONENTIAL_RANGE), x));
  return {x < EXPONENTIAL_RANGE ? x : log(rate.value), rate.slope / rate.value};
}

class Scorer {
 public:
  const Index rows, points, marks, blockRows;
  const Split split;

  // `width` is the most floats that a point needs at any stage, and `cost` the rough operations for one.
  Scorer(const Call& call, Index marks, Index width, Index cost)
      : rows(call.inputs[0].dim(0)), points(call.inputs[0].dim(1)), marks(marks),
        blockRows(greater(BLOCK_FLOATS / (points * width), 1)), split(rows, points * (cost + 40 * marks)),
        weights(call.inputs[0].data), events(call.inputs[1]), total(call.outputs[0].data) {
    checkIndices(events, marks);
  }

  // logitsOf(begin, end, buffer) returns the logits of some rows, and pullBack(begin, end, slopes) takes the score's
  // derivatives in them. Both are [end − begin, points, marks].
  template <class LogitsOf, class PullBack>
  void run(Index begin, Index end, Index task, const LogitsOf& logitsOf, const PullBack& pullBack) {
    const Scratch buffer(blockRows * points * marks), slopes(blockRows * points * marks + WIDTH);
    double sum = 0;
    for (Index row = begin; row < end; row += blockRows) {
      const Index last = lesser(row + blockRows, end);
      sum += score(row, last, logitsOf(row, last, buffer), slopes);
      pullBack(row, last, slopes);
    }
    sums[task] = sum;
  }

  void finish() const {
    double sum = 0;
    for (Index task = 0; task < split.tasks; task++) sum += sums[task];
    *total = static_cast<float>(sum);
  }

 private:
  const float* weights;
  const Tensor events;
  float* total;
  double sums[MOST_TASKS];

  float score(Index begin, Index end, const float* logits, float* slopes) const {
    // With each weight repeated for every mark, no lane is idle however few the marks are.
    const Index cells = (end - begin) * points, span = points * marks;
    for (Index cell = 0; cell < cells; cell++) {
      const Vec weight = splat(-weights[begin * points + cell]);
      for (Index mark = 0; mark < marks; mark += WIDTH) store(slopes + cell * marks + mark, weight);
    }
    Vec sum{};
    for (Lanes at : lanes(cells * marks)) {
      const Sloped rate = softplusSloped(at.load(logits));
      const Vec weight = at.load(slopes);
      sum += rate.value * weight;
      at.store(slopes, rate.slope * weight);
    }
    for (Lanes at : lanes(begin, lesser(end, events.size))) {
      const auto place = [&](int i) { return (at.offset + i - begin) * span + events.integers()[at.offset + i]; };
      float chosen[WIDTH] = {};
      for (int i = 0; i < at.count(); i++) chosen[i] = logits[place(i)];
      const Sloped logs = logSoftplus(load(chosen));
      sum += at.only(logs.value);
      for (int i = 0; i < at.count(); i++) slopes[place(i)] += logs.slope[i];
    }
    return sumLanes(sum);
  }
};

}  // namespace

// Then: the logits [rows, points, marks].
KERNEL(softplusLikelihood) {
  const Index marks = call.inputs[2].dim(2), span = call.inputs[2].dim(1) * marks;
  const float* logits = call.inputs[2].data;
  float* dLogits = call.inputGradients[2].data;
  Scorer scorer(call, marks, marks, 0);
  parallelFor(scorer.split, [&](Index begin, Index end, Index task) {
    scorer.run(
        begin, end, task, [=](Index from, Index, float*) { return logits + from * span; },
        [=](Index from, Index to, const float* slopes) {
          if (dLogits) copy(dLogits + from * span, slopes, (to - from) * span);
        });
  });
  scorer.finish();
}

// Then: waits [rows, points], levels [rows, marks] and drifts [marks]. A logit is level + drift · wait.
KERNEL(driftLikelihood) {
  const float *waits = call.inputs[2].data, *levels = call.inputs[3].data, *drifts = call.inputs[4].data;
  const Index marks = call.inputs[4].size, points = call.inputs[2].dim(1);
  float* dLevels = call.inputGradients[3].data;
  Scorer scorer(call, marks, marks, 64);
  const Partials driftSums(scorer.split, marks);
  parallelFor(scorer.split, [&](Index begin, Index end, Index task) {
    float* dDrifts = driftSums.start(task);
    const auto logitsOf = [=](Index from, Index to, float* logits) {
      for (Lanes at : lanes(marks)) {
        for (Index row = from, cell = 0; row < to; row++) {
          const Vec level = at.load(levels + row * marks), drift = at.load(drifts);
          for (Index i = row * points; i < (row + 1) * points; i++) at.store(logits + cell++ * marks, level + drift * waits[i]);
        }
      }
      return logits;
    };
    scorer.run(begin, end, task, logitsOf, [=](Index from, Index to, const float* slopes) {
      if (!dLevels) return;
      for (Lanes at : lanes(marks)) {
        Vec dDrift{};
        for (Index row = from, cell = 0; row < to; row++) {
          Vec dLevel{}, ownDrift{};
          for (Index i = row * points; i < (row + 1) * points; i++) {
            const Vec slope = at.load(slopes + cell++ * marks);
            dLevel += slope;
            ownDrift += slope * waits[i];
          }
          at.store(dLevels + row * marks, dLevel);
          dDrift += ownDrift;
        }
        at.add(dDrifts, dDrift);
      }
    });
  });
  scorer.finish();
  if (dLevels) driftSums.sumInto(call.inputGradients[4].data);
}

// Then: waits [rows, points] and states [rows, 3 · marks], whose relaxing values are the logits.
KERNEL(relaxLikelihood) {
  const Index marks = call.inputs[3].dim(1) / 3, points = call.inputs[2].dim(1);
  const RelaxingRows rows{call.inputs[3].data, call.inputs[2].data, points, marks, false};
  float* dStates = call.inputGradients[3].data;
  Scorer scorer(call, marks, marks, 30 * roundUp(marks, 16));
  parallelFor(scorer.split, [&](Index begin, Index end, Index task) {
    const Scratch kept(2 * scorer.blockRows * points * marks);
    const auto logitsOf = [&](Index from, Index to, float* logits) {
      rows.evaluate(from, to, logits, kept);
      return logits;
    };
    scorer.run(begin, end, task, logitsOf, [&](Index from, Index to, const float* slopes) {
      if (dStates) rows.pullBack(from, to, kept, slopes, dStates);
    });
  });
  scorer.finish();
}

// Then: waits [rows, points], gated states [rows, 4 · width], and the weight [width, marks] and bias that read them.
KERNEL(continuousLstmLikelihood) {
  const Index width = call.inputs[4].dim(0), marks = call.inputs[4].dim(1), points = call.inputs[2].dim(1);
  const RelaxingRows rows{call.inputs[3].data, call.inputs[2].data, points, width, true};
  const float *weight = call.inputs[4].data, *bias = call.inputs[5].data;
  float* dStates = call.inputGradients[3].data;
  Scorer scorer(call, marks, greater(width, marks), width * (60 + 3 * marks));
  // The weight and its gradient are held as [marks, width], which fills the lanes when the marks are few.
  const Scratch transposed(marks * width), dTransposed(marks * width);
  transpose(width, marks, weight, marks, transposed, width);
  const Partials weights(scorer.split, marks * width), biases(scorer.split, marks);
  parallelFor(scorer.split, [&](Index begin, Index end, Index task) {
    float *dWeight = weights.start(task), *dBias = biases.start(task);
    const Scratch hidden(scorer.blockRows * points * width), kept(2 * scorer.blockRows * points * width);
    const auto logitsOf = [&](Index from, Index to, float* logits) {
      rows.evaluate(from, to, hidden, kept);
      multiply((to - from) * points, marks, width, {hidden, width}, {weight, marks}, logits, marks, bias);
      return logits;
    };
    scorer.run(begin, end, task, logitsOf, [&](Index from, Index to, const float* slopes) {
      if (!dStates) return;
      const Index cells = (to - from) * points;
      multiplyAdd(marks, width, cells, {slopes, 1, marks}, {hidden, width}, dWeight, width);
      addRows(cells, marks, slopes, marks, dBias);
      multiply(cells, width, marks, {slopes, marks}, {transposed, width}, hidden, width);
      rows.pullBack(from, to, kept, hidden, dStates);
    });
  });
  scorer.finish();
  if (!dStates) return;
  weights.sumInto(dTransposed);
  transpose(marks, width, dTransposed, width, call.inputGradients[4].data, marks);
  biases.sumInto(call.inputGradients[5].data);
}

// Inputs: waits and offsets [rows]. Numbers: the scale. Outputs: points and their weights [rows, 1 + count].
KERNEL(stratifyForward) {
  const float *waits = call.inputs[0].data, *offsets = call.inputs[1].data, scale = call.real(0);
  const Index columns = call.outputs[0].dim(1);
  float *points = call.outputs[0].data, *weights = call.outputs[1].data;
  parallelFor(Split(call.inputs[0].size, 40 * columns, 16), [=](Index begin, Index end, Index) {
    // With a row in each lane.
    const Scratch across(2 * columns * WIDTH);
    for (Lanes at : lanes(begin, end)) {
      const Vec stratum = log1p(at.load(waits) / scale) / static_cast<float>(columns - 1), offset = at.load(offsets);
      store(across, at.load(waits));
      store(across + columns * WIDTH, Vec{});
      for (Index column = 1; column < columns; column++) {
        const Vec point = scale * expm1(stratum * (offset + static_cast<float>(column - 1)));
        store(across + column * WIDTH, point);
        store(across + (columns + column) * WIDTH, (point + scale) * stratum);
      }
      transpose(columns, at.count(), across, WIDTH, points + at.offset * columns, columns);
      transpose(columns, at.count(), across + columns * WIDTH, WIDTH, weights + at.offset * columns, columns);
    }
  });
}
