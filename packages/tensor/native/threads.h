// How the queue of calls and the thread pool lean on each other.
#pragma once

#include <chrono>

#include "kernel.h"

namespace aftershock {

using Clock = std::chrono::steady_clock;

// threads.cpp

void setThreads(int count);
// False with one thread, and for a while after the cores were found to be wanted elsewhere.
bool hasHelpers();
void wakeHelpers();
// Takes unclaimed tasks of the kernel that another thread is running. False if there were none.
bool assist();
// One turn of a busy wait, counted from 1. In a long one, any other runnable thread gets the core now and then.
void relax(int turn);
// A thread that was kept idle for long, and for longer than it worked, has lost its partners to other processes.
void noteWait(Clock::duration idle, Clock::duration busy);

// call-queue.cpp

// Runs a call, as dispatch.cpp reads it, now or later. Calls run in order.
void submit(char* heap, Index heapBytes, const double* call, Index length);
// Works until every submitted call has run. If one failed, those after it were dropped, and its error is thrown.
void finishCalls();
Index unfinishedCalls();
// For an idle helper: runs queued calls unless another thread is doing so. False if it ran none.
bool runQueuedCalls();
// The queue serves one JavaScript thread at a time, and any other runs its calls at once.
void claimQueue();
void releaseQueue();

// dispatch.cpp

void dispatch(char* heap, Index heapBytes, const double* call);
Index kernelCount();
const char* kernelName(Index number);

}  // namespace aftershock
