#include <new>

#include "simd.h"

namespace aftershock {
namespace {

constexpr std::align_val_t CACHE_LINE{64};

// Blocks that this thread has finished with, the latest last: they are still in its cache.
struct Spares {
  struct Block {
    float* data;
    Index capacity;
  };

#if defined(__SANITIZE_ADDRESS__)
  static constexpr Index LARGEST = 0;
#else
  static constexpr Index LARGEST = Index{1} << 22;
#endif
  static constexpr int MOST = 32;
  Block blocks[MOST];
  int count = 0;

  Block remove(int i) {
    const Block block = blocks[i];
    for (count--; i < count; i++) blocks[i] = blocks[i + 1];
    return block;
  }
  ~Spares() {
    while (count > 0) operator delete(remove(0).data, CACHE_LINE);
  }
};

thread_local Spares spares;

}  // namespace

Scratch::Scratch(Index count) : capacity(greater(count, 1)) {
  if (capacity <= Spares::LARGEST) {
    for (capacity = 256; capacity < count;) capacity *= 2;
  }
  for (int i = spares.count - 1; i >= 0; i--) {
    if (spares.blocks[i].capacity != capacity) continue;
    data = spares.remove(i).data;
    return;
  }
  data = static_cast<float*>(operator new(capacity * sizeof(float), CACHE_LINE));
}

Scratch::~Scratch() {
  if (capacity > Spares::LARGEST) {
    operator delete(data, CACHE_LINE);
    return;
  }
  if (spares.count == Spares::MOST) operator delete(spares.remove(0).data, CACHE_LINE);
  spares.blocks[spares.count++] = {data, capacity};
}

Partials::Partials(const Split& split, Index size)
    : tasks(split.tasks), size(size), stride(roundUp(size, 16)), copies(tasks * stride) {}

float* Partials::start(Index task) const {
  zero(copies + task * stride, size);
  return copies + task * stride;
}

void Partials::sumInto(float* total) const {
  parallelFor(Split(size, 16 * tasks, 16), [=](Index begin, Index end, Index) {
    for (Lanes at : lanes(begin, end)) {
      Vec sum{};
      for (Index task = 0; task < tasks; task++) sum += at.load(copies + task * stride);
      at.store(total, sum);
    }
  });
}

}  // namespace aftershock
