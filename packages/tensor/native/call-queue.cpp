// Kernels run asynchronously, as on a GPU. On a small model the JavaScript that queues them takes as long as their
// arithmetic, so a second thread gains little by splitting each kernel, and much by overlapping the two.
#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>
#include <vector>

#include "threads.h"

namespace aftershock {
namespace {

// The queue holds a few training steps. When it is full, the JavaScript thread runs kernels too, until it is nearly
// empty or TURN has passed. Each switch between one thread and two moves tensors between caches, so these are few.
constexpr std::uint64_t CAPACITY = 256, NEARLY_EMPTY = 48, STRETCH = 16;
constexpr std::chrono::milliseconds TURN{25};

struct Queue {
  struct Entry {
    char* heap;
    Index heapBytes;
    std::vector<double> call;
  };

  Entry entries[CAPACITY];
  alignas(64) std::atomic<std::uint64_t> submitted{0};
  alignas(64) std::atomic<std::uint64_t> finished{0};
  // Whether some thread is running calls. `failure` is that thread's, and the owner's once all calls have finished.
  std::atomic<bool> led{false};
  std::exception_ptr failure;
  std::atomic<bool> claimed{false};

  bool lead(std::uint64_t until) {
    if (finished >= submitted || led || led.exchange(true)) return false;
    for (std::uint64_t next = finished; next < until && next < submitted; finished = ++next) {
      const Entry& entry = entries[next % CAPACITY];
      try {
        if (!failure) dispatch(entry.heap, entry.heapBytes, entry.call.data());
      } catch (...) {
        failure = std::current_exception();
      }
    }
    led = false;
    return true;
  }

  void workUntil(std::uint64_t count) {
    if (finished >= count) return;
    const Clock::time_point begun = Clock::now();
    Clock::time_point last = begun;
    Clock::duration idle{};
    for (int turn = 1; finished < count; turn++) {
      const bool worked = assist() || lead(count);
      if (!worked) relax(turn);
      const Clock::time_point now = Clock::now();
      if (!worked) idle += now - last;
      last = now;
    }
    noteWait(idle, last - begun - idle);
  }
};

// Never destroyed: helpers outlive the program's static objects.
Queue& queue = *new Queue;
thread_local bool ownsQueue = false;

}  // namespace

void submit(char* heap, Index heapBytes, const double* call, Index length) {
  if (!ownsQueue || !hasHelpers()) {
    finishCalls();
    return dispatch(heap, heapBytes, call);
  }
  const std::uint64_t number = queue.submitted;
  if (number - queue.finished >= CAPACITY) {
    const Clock::time_point deadline = Clock::now() + TURN;
    do queue.workUntil(std::min(number, queue.finished + STRETCH));
    while (number - queue.finished > NEARLY_EMPTY && Clock::now() < deadline);
  }
  Queue::Entry& entry = queue.entries[number % CAPACITY];
  entry.heap = heap;
  entry.heapBytes = heapBytes;
  entry.call.assign(call, call + length);
  queue.submitted = number + 1;
  wakeHelpers();
}

void finishCalls() {
  if (!ownsQueue) return;
  queue.workUntil(queue.submitted);
  if (queue.failure) std::rethrow_exception(std::exchange(queue.failure, nullptr));
}

Index unfinishedCalls() { return ownsQueue ? static_cast<Index>(queue.submitted - queue.finished) : 0; }
bool runQueuedCalls() { return queue.lead(UINT64_MAX); }
void claimQueue() { ownsQueue = ownsQueue || !queue.claimed.exchange(true); }

void releaseQueue() {
  if (!ownsQueue) return;
  queue.workUntil(queue.submitted);
  queue.failure = nullptr;
  ownsQueue = false;
  queue.claimed = false;
}

}  // namespace aftershock
