// Inputs: queries [count, width], keys [keyCount, width], values [keyCount, valueWidth], and spans [count, 2], the
// keys [from, to) that each query sees. Numbers: the heads, and whether a head may abstain.
//
// Neighbouring queries see nearly the same keys, so they are taken in blocks with one query in each lane: the softmax
// then needs no sum across lanes. The backward pass computes the weights again, which costs less than storing them.
#include "gemm.h"
#include "vector-math.h"

using namespace aftershock;

namespace {

constexpr Index BLOCK = 16;

struct Range {
  Index from, to;

  Index size() const { return to - from; }
  Range joined(Range other) const {
    if (other.size() == 0) return *this;
    return size() == 0 ? other : Range{lesser(from, other.from), greater(to, other.to)};
  }
};

struct Block {
  Range queries, keys;
  // Each lane's span, counted from `keys.from`.
  float from[BLOCK], to[BLOCK];
};

struct Attention {
  const float *queries, *keys, *values;
  const std::int32_t* spans;
  Index count, width, valueWidth, heads, headWidth, headValueWidth, longest = 0;
  bool abstains;
  float scale;

  explicit Attention(const Call& call)
      : queries(call.inputs[0].data), keys(call.inputs[1].data), values(call.inputs[2].data),
        spans(call.inputs[3].integers()), count(call.inputs[3].size / 2), width(call.inputs[0].dim(-1)),
        valueWidth(call.inputs[2].dim(-1)), heads(call.integer(0)), headWidth(width / heads),
        headValueWidth(valueWidth / heads), abstains(call.integer(1)), scale(1 / __builtin_sqrtf(headWidth)) {
    for (Index i = 0; i < count; i++) longest = greater(longest, span(i).size());
  }

  Range span(Index query) const { return {spans[2 * query], spans[2 * query + 1]}; }
  Index mostKeys() const { return longest + BLOCK; }
  Split split() const { return Split(count, mostKeys() * (width + valueWidth + 16 * heads), BLOCK); }

  // The longest run of queries from `begin` whose spans lie close together.
  Block blockAt(Index begin, Index end) const {
    Block block{{begin, begin + 1}, span(begin), {}, {}};
    for (; block.queries.to < lesser(begin + BLOCK, end); block.queries.to++) {
      const Range next = span(block.queries.to), joined = block.keys.joined(next);
      if (joined.size() > mostKeys() || (next.from >= block.keys.to && block.keys.size() > BLOCK)) break;
      block.keys = joined;
    }
    for (Index i = 0; i < block.queries.size(); i++) {
      block.from[i] = static_cast<float>(span(begin + i).from - block.keys.from);
      block.to[i] = static_cast<float>(span(begin + i).to - block.keys.from);
    }
    return block;
  }

  // The block's rows of `matrix` as columns: [columns, BLOCK].
  static void layAcrossLanes(const Block& block, const float* matrix, Index columns, float* out) {
    if (block.queries.size() < BLOCK) zero(out, columns * BLOCK);
    transpose(block.queries.size(), columns, matrix + block.queries.from * columns, columns, out, BLOCK);
  }

  Matrix keysOf(const Block& block, Index head) const { return {keys + block.keys.from * width + head * headWidth, width}; }
  Matrix valuesOf(const Block& block, Index head) const {
    return {values + block.keys.from * valueWidth + head * headValueWidth, valueWidth};
  }

  // weights: [the block's keys, BLOCK]
  void weigh(const Block& block, Index head, const float* queryLanes, float* weights) const {
    const Index n = block.keys.size();
    multiply(n, BLOCK, headWidth, keysOf(block, head), {queryLanes + head * headWidth * BLOCK, BLOCK}, weights, BLOCK);
    for (Index lane = 0; lane < BLOCK; lane += WIDTH) {
      const Vec from = load(block.from + lane), to = load(block.to + lane);
      float* column = weights + lane;
      Vec most = splat(abstains ? 0 : -1e30f), key{};
      for (Index j = 0; j < n; j++, key += 1.0f) {
        const Vec hidden = splat(-INFINITE), score = load(column + j * BLOCK) * scale;
        const Vec seen = key >= from ? (key < to ? score : hidden) : hidden;
        store(column + j * BLOCK, seen);
        most = max(seen, most);
      }
      Vec total = abstains ? exp(-most) : splat(1e-30f);
      for (Index j = 0; j < n; j++) {
        const Vec weight = exp(load(column + j * BLOCK) - most);
        store(column + j * BLOCK, weight);
        total += weight;
      }
      const Vec share = 1.0f / total;
      for (Index j = 0; j < n; j++) store(column + j * BLOCK, load(column + j * BLOCK) * share);
    }
  }
};

// Turns the gradient of the weights into that of the products of keys and queries, in place.
void softmaxGradient(const float* weights, float* gradient, Index keys, float scale) {
  for (Index lane = 0; lane < BLOCK; lane += WIDTH) {
    Vec mean{};
    for (Index i = lane; i < keys * BLOCK; i += BLOCK) mean += load(weights + i) * load(gradient + i);
    for (Index i = lane; i < keys * BLOCK; i += BLOCK) {
      store(gradient + i, load(weights + i) * (load(gradient + i) - mean) * scale);
    }
  }
}

}  // namespace

KERNEL(attentionForward) {
  const Attention a(call);
  float* mixed = call.outputs[0].data;
  parallelFor(a.split(), [&](Index begin, Index end, Index) {
    const Scratch queryLanes(a.width * BLOCK), weights(a.mostKeys() * BLOCK);
    while (begin < end) {
      const Block block = a.blockAt(begin, end);
      Attention::layAcrossLanes(block, a.queries, a.width, queryLanes);
      for (Index head = 0; head < a.heads; head++) {
        a.weigh(block, head, queryLanes, weights);
        multiply(block.queries.size(), a.headValueWidth, block.keys.size(), {weights, 1, BLOCK}, a.valuesOf(block, head),
                 mixed + begin * a.valueWidth + head * a.headValueWidth, a.valueWidth);
      }
      begin = block.queries.to;
    }
  });
}

KERNEL(attentionBackward) {
  const Attention a(call);
  const float* dMixed = call.outputGradients[0].data;
  float* dQueries = call.inputGradients[0].data;
  const Split split = a.split();

  // Each task adds into rows of its own, one for each key within its reach: the key's gradient, then the value's.
  const Index stride = a.width + a.valueWidth;
  Range reach[MOST_TASKS]{};
  Index starts[MOST_TASKS + 1]{};
  for (Index task = 0; task < split.tasks; task++) {
    for (Index i = task * split.run; i < lesser((task + 1) * split.run, a.count); i++) {
      reach[task] = reach[task].joined(a.span(i));
    }
    starts[task + 1] = starts[task] + reach[task].size() * stride;
  }
  const Scratch sums(starts[split.tasks]);

  parallelFor(split, [&](Index begin, Index end, Index task) {
    const Scratch queryLanes(a.width * BLOCK), dMixedLanes(a.valueWidth * BLOCK);
    const Scratch weights(a.mostKeys() * BLOCK), dScores(a.mostKeys() * BLOCK);
    zero(sums + starts[task], starts[task + 1] - starts[task]);
    while (begin < end) {
      const Block block = a.blockAt(begin, end);
      const Index m = block.queries.size(), n = block.keys.size();
      float* own = sums + starts[task] + (n > 0 ? block.keys.from - reach[task].from : 0) * stride;
      Attention::layAcrossLanes(block, a.queries, a.width, queryLanes);
      Attention::layAcrossLanes(block, dMixed, a.valueWidth, dMixedLanes);
      for (Index head = 0; head < a.heads; head++) {
        const Index k = head * a.headWidth, v = head * a.headValueWidth;
        a.weigh(block, head, queryLanes, weights);
        multiply(n, BLOCK, a.headValueWidth, a.valuesOf(block, head), {dMixedLanes + v * BLOCK, BLOCK}, dScores, BLOCK);
        softmaxGradient(weights, dScores, n, a.scale);
        multiply(m, a.headWidth, n, {dScores, 1, BLOCK}, a.keysOf(block, head), dQueries + begin * a.width + k, a.width);
        multiplyAdd(n, a.headWidth, m, {dScores, BLOCK}, {a.queries + begin * a.width + k, a.width}, own + k, stride);
        multiplyAdd(n, a.headValueWidth, m, {weights, BLOCK}, {dMixed + begin * a.valueWidth + v, a.valueWidth},
                    own + a.width + v, stride);
      }
      begin = block.queries.to;
    }
  });

  float *dKeys = call.inputGradients[1].data, *dValues = call.inputGradients[2].data;
  parallelFor(Split(call.inputs[1].size / a.width, 16 * stride), [&](Index begin, Index end, Index) {
    zero(dKeys + begin * a.width, (end - begin) * a.width);
    zero(dValues + begin * a.valueWidth, (end - begin) * a.valueWidth);
    for (Index task = 0; task < split.tasks; task++) {
      for (Index key = greater(begin, reach[task].from); key < lesser(end, reach[task].to); key++) {
        const float* row = sums + starts[task] + (key - reach[task].from) * stride;
        addScaled(dKeys + key * a.width, row, 1, a.width);
        addScaled(dValues + key * a.valueWidth, row + a.width, 1, a.valueWidth);
      }
    }
  });
}
