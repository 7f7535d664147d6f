// Inputs: levels [rows, marks], slopes and floors [marks], waits [rows], and the marks of the first rows' events.
// Number: the limit on slope · wait.
#include "vector-math.h"

using namespace aftershock;

namespace {

// (exp(u) − 1) / u and its derivative, by their series where the quotients would cancel.
INLINE Sloped meanGrowth(Vec u) {
  const Ints small = abs(u) < 0.1f;
  const Vec rise = expm1(u), inverse = 1.0f / (small ? splat(1.0f) : u);
  const Vec value = small ? polynomial(u, 1.0f, 1.0f / 2, 1.0f / 6, 1.0f / 24, 1.0f / 120) : rise * inverse;
  return {value, small ? polynomial(u, 1.0f / 2, 1.0f / 3, 1.0f / 8, 1.0f / 30) : (rise + 1.0f - value) * inverse};
}

struct Inputs {
  const float *levels, *slopes, *floors, *waits;
  const std::int32_t* chosen;
  Index rows, marks, events;
  float limit;

  explicit Inputs(const Call& call)
      : levels(call.inputs[0].data), slopes(call.inputs[1].data), floors(call.inputs[2].data),
        waits(call.inputs[3].data), chosen(call.inputs[4].integers()), rows(call.inputs[3].size),
        marks(call.inputs[1].size), events(call.inputs[4].size), limit(call.real(0)) {}

  Split split() const { return Split(rows, 60 * roundUp(marks, WIDTH)); }

  // Calls visit(row, exponential part, intensity, its logarithm) for each of the rows that has an event.
  template <class Visit>
  INLINE void forEachEvent(Index begin, Index end, const Visit& visit) const {
    for (Lanes at : lanes(begin, lesser(end, events))) {
      Vec level{}, slope{}, floor{};
      for (int i = 0; i < at.count(); i++) {
        const Index mark = chosen[at.offset + i];
        level[i] = levels[(at.offset + i) * marks + mark], slope[i] = slopes[mark], floor[i] = floors[mark];
      }
      const Vec part = exp(level + min(splat(limit), slope * at.load(waits))), logs = log(part + floor);
      for (int i = 0; i < at.count(); i++) visit(at.offset + i, part[i], part[i] + floor[i], logs[i]);
    }
  }
};

}  // namespace

KERNEL(exponentialLikelihoodForward) {
  const Inputs in(call);
  checkIndices(call.inputs[4], in.marks);
  float* scores = call.outputs[0].data;

  parallelFor(in.split(), [=](Index begin, Index end, Index) {
    for (Index row = begin; row < end; row++) {
      Vec meanRate{};
      for (Lanes at : lanes(in.marks)) {
        const Vec growth = meanGrowth(min(splat(in.limit), at.load(in.slopes) * in.waits[row])).value;
        meanRate += at.only(exp(at.load(in.levels + row * in.marks)) * growth + at.load(in.floors));
      }
      scores[row] = -sumLanes(meanRate) * in.waits[row];
    }
    in.forEachEvent(begin, end, [=](Index row, float, float, float log) { scores[row] += log; });
  });
}

KERNEL(exponentialLikelihoodBackward) {
  const Inputs in(call);
  const float* dScores = call.outputGradients[0].data;
  float* dLevels = call.inputGradients[0].data;
  const Split split = in.split();
  const Partials slopes(split, in.marks), floors(split, in.marks);

  parallelFor(split, [=, &slopes, &floors](Index begin, Index end, Index task) {
    float *dSlopes = slopes.start(task), *dFloors = floors.start(task);
    for (Index row = begin; row < end; row++) {
      const float wait = in.waits[row], scale = -dScores[row] * wait;
      for (Lanes at : lanes(in.marks)) {
        const Vec exponent = at.load(in.slopes) * wait, height = exp(at.load(in.levels + row * in.marks)) * scale;
        const Sloped growth = meanGrowth(min(splat(in.limit), exponent));
        at.store(dLevels + row * in.marks, height * growth.value);
        at.add(dSlopes, exponent <= in.limit ? height * growth.slope * wait : Vec{});
        at.add(dFloors, splat(scale));
      }
    }
    in.forEachEvent(begin, end, [=](Index row, float part, float intensity, float) {
      const Index mark = in.chosen[row];
      const float dIntensity = dScores[row] / intensity;
      dLevels[row * in.marks + mark] += dIntensity * part;
      if (in.slopes[mark] * in.waits[row] <= in.limit) dSlopes[mark] += dIntensity * part * in.waits[row];
      dFloors[mark] += dIntensity;
    });
  });
  slopes.sumInto(call.inputGradients[1].data);
  floors.sumInto(call.inputGradients[2].data);
}

// The same inputs, but with waits [rows, points] and no marks.
KERNEL(exponentialIntensityForward) {
  const Inputs in(call);
  const Index points = call.inputs[3].dim(1);
  float* intensities = call.outputs[0].data;

  parallelFor(Split(in.rows, 20 * roundUp(in.marks, WIDTH), points), [=](Index begin, Index end, Index) {
    for (Index row = begin / points; row < end / points; row++) {
      for (Lanes at : lanes(in.marks)) {
        const Vec level = at.load(in.levels + row * in.marks), slope = at.load(in.slopes), floor = at.load(in.floors);
        for (Index i = row * points; i < (row + 1) * points; i++) {
          at.store(intensities + i * in.marks, exp(level + min(splat(in.limit), slope * in.waits[i])) + floor);
        }
      }
    }
  });
}
