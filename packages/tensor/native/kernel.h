// What a kernel is given, and how it shares out its work.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace aftershock {

using Index = std::ptrdiff_t;

inline Index lesser(Index a, Index b) { return a < b ? a : b; }
inline Index greater(Index a, Index b) { return a > b ? a : b; }
inline Index divideUp(Index a, Index b) { return (a + b - 1) / b; }
inline Index roundUp(Index a, Index b) { return divideUp(a, b) * b; }
inline void zero(float* to, Index count) { std::memset(to, 0, count * sizeof(float)); }
inline void copy(float* to, const float* from, Index count) { std::memcpy(to, from, count * sizeof(float)); }

// A dense row-major tensor. It is false, with null data, when absent.
struct Tensor {
  float* data = nullptr;
  Index size = 0;
  int rank = 0;
  const double* shape = nullptr;

  // A negative axis counts from the end.
  Index dim(int axis) const { return static_cast<Index>(shape[axis < 0 ? rank + axis : axis]); }
  const std::int32_t* integers() const { return reinterpret_cast<const std::int32_t*>(data); }
  const std::uint8_t* booleans() const { return reinterpret_cast<const std::uint8_t*>(data); }
  explicit operator bool() const { return data != nullptr; }
};

// Reading past the end gives an absent tensor, which is how optional inputs arrive.
struct Tensors {
  const Tensor* items = nullptr;
  int count = 0;

  Tensor operator[](int i) const { return i < count ? items[i] : Tensor{}; }
};

// A forward kernel fills `outputs`, and `saved` if present (it is absent when no gradient is being taken). A backward
// kernel reads those and `outputGradients`, and fills `inputGradients`, which are absent for constant inputs.
// Whatever a kernel fills starts uninitialised.
struct Call {
  Tensors inputs, outputs, saved, outputGradients, inputGradients;
  const double* numbers = nullptr;
  int numberCount = 0;

  Index integer(int i) const { return static_cast<Index>(numbers[i]); }
  float real(int i) const { return static_cast<float>(numbers[i]); }
};

// Thrown by a kernel (never inside parallelFor), it becomes a JavaScript RangeError, at the latest when results are read.
struct KernelError {
  const char* message;
};

// Refuses the call unless every one of the int32 `indices` lies in [0, limit).
void checkIndices(const Tensor& indices, Index limit);

bool registerKernel(const char* name, void (*kernel)(const Call&));

#define KERNEL(name)                                                             \
  static void name(const ::aftershock::Call& call);                              \
  static const bool name##Registered = ::aftershock::registerKernel(#name, name); \
  static void name(const ::aftershock::Call& call)

// Uninitialised floats that start on a cache line, from a per-thread store: cheap enough to take inside a task.
class Scratch {
 public:
  explicit Scratch(Index count);
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  operator float*() const { return data; }

 private:
  float* data;
  Index capacity;
};

constexpr Index MOST_TASKS = 8;

// A cut of `count` items into runs. It depends on the work alone and never on the number of threads, so that neither
// do results. `cost` is the rough number of arithmetic operations for one item; runs are multiples of `multiple`.
struct Split {
  Index count, run, tasks;

  Split(Index count, Index cost, Index multiple = 1);
};

void runTasks(Index tasks, void (*task)(const void* context, Index index), const void* context);

// Calls body(begin, end, task) for each run, perhaps at once. Inside another parallelFor it runs on the one thread.
template <class Body>
void parallelFor(const Split& split, const Body& body) {
  const auto task = [&](Index i) { body(i * split.run, lesser((i + 1) * split.run, split.count), i); };
  runTasks(split.tasks, [](const void* context, Index i) { (*static_cast<decltype(&task)>(context))(i); }, &task);
}

// A sum that tasks add to, such as a weight's gradient: each has its own copy, and the copies are added in order.
class Partials {
 public:
  Partials(const Split& split, Index size);
  // The task's copy, set to zero. Each task must call this exactly once.
  float* start(Index task) const;
  void sumInto(float* total) const;

 private:
  Index tasks, size, stride;
  Scratch copies;
};

}  // namespace aftershock
