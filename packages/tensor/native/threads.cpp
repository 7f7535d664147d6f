// The thread pool. The thread that runs a kernel works too and takes any task that nobody has begun, so a partner that
// is asleep, descheduled or busy with JavaScript costs it nothing.
#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>

#include "subnormals.h"
#include "threads.h"

namespace aftershock {
namespace {

using std::chrono::microseconds;

// About a microsecond and a half of multiplying: below it, handing a task over costs more than doing it.
constexpr Index LEAST_TASK_COST = 150000;
// Long enough to bridge the JavaScript between two kernels of a step.
constexpr microseconds SPIN{400};
// A wait longer than STALL means that another thread was descheduled. Once such waits have cost PATIENCE more than the
// extra threads have saved, the machine is taken to be busy, and one thread works alone for TIME_ALONE.
constexpr microseconds STALL{1000}, PATIENCE{15000}, TIME_ALONE{100000};
// Spins before a waiting thread yields, which take some hundreds of microseconds. Yielding sooner would give up a whole
// time slice to wait for a thread that is nearly done.
constexpr int PATIENT_TURNS = 8192;

// 0 for a JavaScript thread.
thread_local int threadNumber = 0;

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

  bool hasHelpers() const { return threads > 1 && Clock::now() >= aloneUntil.load(std::memory_order_relaxed); }

  // False, with nothing done, if the caller had better run the tasks itself.
  bool run(Index count, void (*function)(const void*, Index), const void* argument) {
    if (!hasHelpers() || inUse.exchange(true)) return false;
    task = function;
    context = argument;
    share(count);
    const bool failed = outOfMemory.exchange(false);
    inUse = false;
    if (failed) throw std::bad_alloc();
    return true;
  }

  bool assist() {
    static thread_local std::uint64_t seen = 0;
    const std::uint64_t current = job;
    if (current == seen) return false;
    seen = current;
    const FlushSubnormals flush;
    return work(current);
  }

  void wakeHelpers() {
    if (sleepers == 0) return;
    const std::lock_guard<std::mutex> lock(mutex);
    alarms++;
    wake.notify_all();
  }

  void noteWait(Clock::duration idle, Clock::duration busy) {
    if (idle < STALL || idle < busy) return;
    const Clock::time_point now = Clock::now();
    const Clock::time_point repaid = std::max(repaidAt.load(), now - idle) + 2 * idle;
    repaidAt = repaid;
    if (repaid - now > PATIENCE) aloneUntil = now + TIME_ALONE;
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
  std::atomic<Clock::time_point> aloneUntil{Clock::time_point{}}, repaidAt{Clock::time_point{}};
  int started = 1;
  std::uint64_t alarms = 0;
  std::mutex mutex;
  std::condition_variable wake;

  void share(Index count) {
    const Clock::time_point begun = Clock::now();
    const std::uint64_t next = job + 1;
    tasks = count;
    unfinished = count;
    for (Index i = 0; i < count; i++) slots[i].job.store(next, std::memory_order_release);
    job = next;
    wakeHelpers();
    work(next);
    if (unfinished == 0) return;
    const Clock::time_point idle = Clock::now();
    for (int turn = 1; unfinished > 0; turn++) relax(turn);
    noteWait(Clock::now() - idle, idle - begun);
  }

  // Each thread starts with the same share of every job, so that its rows stay in its own cache from one kernel to
  // the next, and then takes what is left from the far end.
  bool work(std::uint64_t current) {
    const Index count = tasks, sharers = threads, thread = threadNumber;
    Index done = 0;
    for (Index i = divideUp(thread * count, sharers); i < count && i * sharers < (thread + 1) * count; i++) {
      done += attempt(current, i);
    }
    for (Index i = count - 1; i >= 0; i--) done += attempt(current, i);
    if (done > 0) unfinished -= done;
    return done > 0;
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

  // A helper that misses a wake-up loses nothing but time: whoever needs a result runs what is left.
  void help(int thread) {
    threadNumber = thread;
    for (;;) {
      if (thread < threads && findWork()) continue;
      std::unique_lock<std::mutex> lock(mutex);
      sleepers++;
      wake.wait(lock, [this, before = alarms] { return alarms != before; });
      sleepers--;
    }
  }

  bool findWork() {
    const Clock::time_point deadline = Clock::now() + SPIN;
    for (int turn = 1; !assist() && !runQueuedCalls(); turn++) {
      relax(turn);
      if (turn % 128 == 0 && Clock::now() > deadline) return false;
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
bool hasHelpers() { return pool.hasHelpers(); }
void wakeHelpers() { pool.wakeHelpers(); }
bool assist() { return pool.assist(); }
void noteWait(Clock::duration idle, Clock::duration busy) { pool.noteWait(idle, busy); }

void relax(int turn) {
  if (turn > PATIENT_TURNS && turn % 128 == 0) std::this_thread::yield();
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

}  // namespace aftershock
