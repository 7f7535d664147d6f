// The thread pool. The caller works too and takes any task that nobody has begun, so a helper that is asleep or
// descheduled costs it nothing.
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>

#include "kernel.h"
#include "subnormals.h"

namespace aftershock {
namespace {

using Clock = std::chrono::steady_clock;
using std::chrono::microseconds;

// About a microsecond and a half of multiplying: below it, handing a task over costs more than doing it.
constexpr Index LEAST_TASK_COST = 150000;
// Long enough to bridge the JavaScript between two kernels of a step.
constexpr microseconds SPIN{400};
// A caller kept waiting this long knows that the cores are wanted elsewhere, and works alone for a while.
constexpr microseconds STALL{1500}, TIME_ALONE{40000};

void relax() {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

class Pool {
 public:
  void resize(int count) {
    const std::lock_guard<std::mutex> lock(mutex);
    count = static_cast<int>(lesser(greater(count, 1), MOST_TASKS));
    try {
      for (; started < count; started++) std::thread(&Pool::help, this, started).detach();
    } catch (const std::system_error&) {
      count = started;
    }
    threads = count;
  }

  // False, with nothing done, if the caller had better run the tasks itself.
  bool run(Index count, void (*function)(const void*, Index), const void* argument) {
    if (threads == 1 || inUse.exchange(true)) return false;
    const Clock::time_point begun = Clock::now();
    const bool shared = begun >= aloneUntil;
    if (shared) {
      task = function;
      context = argument;
      share(count, begun);
    }
    inUse = false;
    if (outOfMemory.exchange(false)) throw std::bad_alloc();
    return shared;
  }

 private:
  struct alignas(64) Slot {
    // The job that this task belongs to while it is unclaimed; otherwise 0.
    std::atomic<std::uint64_t> job{0};
  };

  Slot slots[MOST_TASKS];
  alignas(64) std::atomic<std::uint64_t> job{0};
  std::atomic<Index> tasks{0};
  void (*task)(const void*, Index) = nullptr;
  const void* context = nullptr;
  alignas(64) std::atomic<Index> unfinished{0};
  alignas(64) std::atomic<int> threads{1}, sleepers{0};
  std::atomic<bool> inUse{false}, outOfMemory{false};
  Clock::time_point aloneUntil;
  int started = 1;
  std::mutex mutex;
  std::condition_variable wake;

  void share(Index count, Clock::time_point begun) {
    const std::uint64_t next = job + 1;
    tasks = count;
    unfinished = count;
    for (Index i = 0; i < count; i++) slots[i].job.store(next, std::memory_order_release);
    job = next;
    if (sleepers > 0) {
      const std::lock_guard<std::mutex> lock(mutex);
      wake.notify_all();
    }
    work(next, 0);
    if (unfinished == 0) return;
    const Clock::time_point idle = Clock::now();
    for (int turn = 1; unfinished > 0; turn++) turn % 256 ? relax() : std::this_thread::yield();
    const Clock::time_point done = Clock::now();
    if (done - idle > STALL && done - idle > idle - begun) aloneUntil = done + TIME_ALONE;
  }

  // Each thread starts with the same share of every job, so that its rows stay in its own cache from one kernel to
  // the next, and then takes what is left from the far end.
  void work(std::uint64_t current, int thread) {
    const Index count = tasks, sharers = threads;
    Index done = 0;
    for (Index i = divideUp(thread * count, sharers); i < count && i * sharers < (thread + 1) * count; i++) {
      done += attempt(current, i);
    }
    for (Index i = count - 1; i >= 0; i--) done += attempt(current, i);
    if (done > 0) unfinished -= done;
  }

  bool attempt(std::uint64_t current, Index i) {
    if (slots[i].job.load(std::memory_order_relaxed) != current) return false;
    if (!slots[i].job.compare_exchange_strong(current, 0)) return false;
    try {
      task(context, i);
    } catch (const std::bad_alloc&) {
      outOfMemory = true;
    }
    return true;
  }

  void help(int thread) {
    const FlushSubnormals flush;
    for (std::uint64_t seen = 0;;) {
      if (thread >= threads || !spinForJob(seen)) {
        std::unique_lock<std::mutex> lock(mutex);
        sleepers++;
        wake.wait(lock, [&] { return job != seen; });
        sleepers--;
      }
      seen = job;
      if (thread < threads) work(seen, thread);
    }
  }

  // Yields as it spins, so that any other runnable thread gets the core.
  bool spinForJob(std::uint64_t seen) const {
    const Clock::time_point deadline = Clock::now() + SPIN;
    for (int turn = 1; job.load(std::memory_order_relaxed) == seen; turn++) {
      relax();
      if (turn % 128) continue;
      std::this_thread::yield();
      if (Clock::now() > deadline) return false;
    }
    return true;
  }
};

// Never destroyed: its helpers outlive the program's static objects.
Pool& pool = *new Pool;

}  // namespace

Split::Split(Index count, Index cost, Index multiple) : count(count) {
  Index wanted = 1;
  while (wanted < MOST_TASKS && 2 * wanted * LEAST_TASK_COST <= count * cost) wanted *= 2;
  run = roundUp(greater(divideUp(count, wanted), 1), multiple);
  tasks = divideUp(count, run);
}

void runTasks(Index tasks, void (*task)(const void*, Index), const void* context) {
  if (tasks > 1 && pool.run(tasks, task, context)) return;
  for (Index i = 0; i < tasks; i++) task(context, i);
}

void setThreads(int count) { pool.resize(count); }

}  // namespace aftershock
