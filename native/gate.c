/*
 * Who may be inside OpenBLAS and SLICOT. Their state belongs to the process, so this is native: Java's static fields
 * belong to one class loader.
 */
#define _GNU_SOURCE
#include "gate.h"

#include <stdio.h>
#include <stdlib.h>
#ifndef _WIN32
#include <unistd.h>
#endif

#include "lyapunov4j.h"
#include "room.h"
#include "thread_limit.h"
#include "threads.h"

void openblas_set_num_threads(int count);

#define THREAD_STACK_BYTES (16 * MEBIBYTE)
#define FEWEST_SEATS 8
/* For so long, newcomers may take free seats before the caller whose turn it is. Were they always to queue, then a line
   that had once formed would never end, and each small call would cost a change of threads. */
#define OVERTAKING_SECONDS 1e-3

/* Each one sleeps on a monitor of its own, so that a change wakes one thread, however many wait. */
struct waiter {
  struct monitor bell;
  int is_called;
  struct waiter* next;
};

static struct monitor gate = MONITOR_INITIALIZER;
static int seats = FEWEST_SEATS;
/* One caller has the turn, and is alone in waiting on the gate. The others are in line behind it. */
static int turn_is_taken;
static double turn_began;
static struct waiter* first_in_line;
static struct waiter* last_in_line;
/* Those who have a seat. */
static int callers;
static int helpers;
/* One of the callers is in SLICOT. */
static int slicot_is_running;
/* So many seats have a buffer waiting in OpenBLAS's pool. */
static int buffers;

static int least(int a, int b) { return a < b ? a : b; }

static void adapt_blas(void) {
  lyap_adapt_blas(callers == 0 ? NO_USER : callers == slicot_is_running ? ONLY_THE_REFERENCE : DEFAULT_ENGINE);
}

/* Whether one more seat can be taken. */
static int has_spare_buffer(void) {
  if (callers + helpers == buffers && lyap_reserve_blas_buffers(buffers + 1)) {
    buffers++;
  }
  return callers + helpers < buffers;
}

/* The gate is unlocked meanwhile. */
static void wait_in_line(void) {
  struct waiter self = {MONITOR_INITIALIZER, 0, NULL};
  *(first_in_line == NULL ? &first_in_line : &last_in_line->next) = &self;
  last_in_line = &self;
  unlock(&gate);
  lock(&self.bell);
  while (!self.is_called) {
    await_change(&self.bell);
  }
  unlock(&self.bell);
  lock(&gate);
}

/* With the gate locked. Returns once it is this caller's turn and fewer than `most` seats are taken. */
static void await_turn(const int* most) {
  if (turn_is_taken) {
    wait_in_line();
  } else {
    turn_is_taken = 1;
    turn_began = seconds();
  }
  while (callers + helpers >= *most) {
    await_change(&gate);
  }
}

/* Unlocks the gate. Until then the next waiter cannot return, so its monitor is still there. */
static void end_turn(void) {
  struct waiter* next = first_in_line;
  turn_is_taken = next != NULL;
  if (next != NULL) {
    first_in_line = next->next;
    turn_began = seconds();
    lock(&next->bell);
    next->is_called = 1;
    announce_change(&next->bell);
    unlock(&next->bell);
  }
  unlock(&gate);
}

static void await_empty(void) {
  lock(&gate);
  await_turn(&(const int){1});
}

void lyapunov4j_note_processors(int count) {
  lock(&gate);
  seats = least(MOST_SEATS, 2 * count > seats ? 2 * count : seats);
  lyap_allow_threads(count);
  unlock(&gate);
}

int lyapunov4j_enter(void) {
  lock(&gate);
  if (callers + helpers < least(seats, buffers) && (!turn_is_taken || seconds() < turn_began + OVERTAKING_SECONDS)) {
    callers++;
    adapt_blas();
    unlock(&gate);
    return STATUS_OK;
  }
  await_turn(&seats);
  /* A helper's buffer is free again at the end of its job. */
  while (!has_spare_buffer() && helpers > 0) {
    await_change(&gate);
  }
  int admitted = callers + helpers < buffers;
  callers += admitted;
  adapt_blas();
  end_turn();
  return admitted ? STATUS_OK : STATUS_NO_MEMORY;
}

void lyapunov4j_leave(void) {
  lock(&gate);
  callers--;
  adapt_blas();
  announce_change(&gate);
  unlock(&gate);
}

int lyap_borrow_seats(int wanted) {
  lock(&gate);
  int threads = least(lyap_thread_limit(), MOST_SEATS);
  int fair = callers == 0 || turn_is_taken ? 0 : least(threads / callers - 1, threads - callers - helpers);
  int granted = 0;
  while (granted < least(wanted, fair) && has_spare_buffer()) {
    granted++;
    helpers++;
  }
  unlock(&gate);
  return granted;
}

void lyap_return_seats(int count) {
  lock(&gate);
  helpers -= count;
  announce_change(&gate);
  unlock(&gate);
}

void lyap_note_slicot(int is_running) {
  lock(&gate);
  slicot_is_running = is_running;
  adapt_blas();
  unlock(&gate);
}

int lyapunov4j_blas_threads(void) {
  lock(&gate);
  adapt_blas();
  int count = lyap_thread_limit();
  unlock(&gate);
  return count;
}

int lyapunov4j_set_blas_threads(int count) {
  await_empty();
  adapt_blas();
  int added = lyap_missing_blas_threads(count);
  /* Each new thread takes a buffer from the pool and keeps it, and OpenBLAS does not notice when it fails to start one. */
  int has_room = added == 0 || (lyap_reserve_blas_buffers(buffers + added) &&
                                lyap_has_room((size_t)count * THREAD_STACK_BYTES + HEADROOM_BYTES));
  if (has_room) {
    openblas_set_num_threads(count);
    lyap_allow_threads(count);
    adapt_blas();
  }
  end_turn();
  return has_room ? STATUS_OK : STATUS_NO_MEMORY;
}

/* A flag, not a held mutex: a virtual thread may give it back from another native thread. */
static struct monitor reference = MONITOR_INITIALIZER;
static int reference_is_taken;

void lyapunov4j_take_reference(void) {
  lock(&reference);
  while (reference_is_taken) {
    await_change(&reference);
  }
  reference_is_taken = 1;
  unlock(&reference);
}

void lyapunov4j_release_reference(void) {
  lock(&reference);
  reference_is_taken = 0;
  announce_change(&reference);
  unlock(&reference);
}

#ifndef _WIN32
/* The child of a fork has none of the threads that were waiting. */
static void start_afresh(void) {
  gate = (struct monitor)MONITOR_INITIALIZER;
  turn_is_taken = 0;
  first_in_line = NULL;
}

/* OpenBLAS stops its threads at a fork, and hangs if they are at work. Handlers that come later run earlier. */
__attribute__((constructor)) static void watch_for_forks(void) { pthread_atfork(await_empty, end_turn, start_afresh); }
#endif

#ifdef __GLIBC__
static int exit_status;

static void note_status(int status, void* unused) {
  (void)unused;
  exit_status = status;
}

__attribute__((constructor)) static void watch_for_exit(void) { on_exit(note_status, NULL); }

/*
 * This runs after the process's exit handlers, and before OpenBLAS's destructor. That one joins threads and unmaps
 * buffers, which hangs or crashes during a call, and nothing can stop a call. So then the process ends here. Otherwise
 * the gate stays locked.
 */
__attribute__((destructor)) static void end_process_if_busy(void) {
  lock(&gate);
  if (callers > 0) {
    /* What exit does to the streams. fflush(NULL) would wait for a thread that is blocked in a read. */
    fcloseall();
    _exit(exit_status);
  }
}
#endif
