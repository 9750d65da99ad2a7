/*
 * Who may be inside OpenBLAS and SLICOT. Their state belongs to the process, so this is native: Java's static fields
 * belong to one class loader.
 */
#include <stdio.h>
#include <stdlib.h>
#ifndef _WIN32
#include <unistd.h>
#endif

#include "lyapunov4j.h"
#include "room.h"
#include "threads.h"

int openblas_get_num_threads(void);
void openblas_set_num_threads(int count);

#define THREAD_STACK_BYTES (16 * MEBIBYTE)

static struct monitor gate = MONITOR_INITIALIZER;
/* Callers pass in the order of their tickets. */
static unsigned next_ticket;
static unsigned first_ticket;
static int inside;
/* So many callers have a buffer waiting in OpenBLAS's pool. */
static int buffers;

/* Returns with the gate locked, once it is this caller's turn and fewer than `places` are inside. */
static void await_turn(int places) {
  lock(&gate);
  unsigned ticket = next_ticket++;
  while (ticket != first_ticket || inside >= places) {
    await_change(&gate);
  }
}

static void end_turn(void) {
  first_ticket++;
  announce_change(&gate);
  unlock(&gate);
}

int lyapunov4j_enter(int places) {
  await_turn(places);
  if (inside == buffers && lyap_reserve_blas_buffers(buffers + 1)) {
    buffers++;
  }
  int admitted = inside < buffers;
  inside += admitted;
  end_turn();
  return admitted ? STATUS_OK : STATUS_NO_MEMORY;
}

void lyapunov4j_leave(void) {
  lock(&gate);
  inside--;
  announce_change(&gate);
  unlock(&gate);
}

static void await_empty(void) { await_turn(1); }

int lyapunov4j_set_blas_threads(int count) {
  await_empty();
  int added = count - openblas_get_num_threads();
  /* Each new thread takes a buffer from the pool and keeps it, and OpenBLAS does not notice when it fails to start one. */
  int has_room = added <= 0 || (lyap_reserve_blas_buffers(buffers + added) &&
                                lyap_has_room((size_t)count * THREAD_STACK_BYTES + HEADROOM_BYTES));
  if (has_room) {
    openblas_set_num_threads(count);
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
  first_ticket = next_ticket;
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
  if (inside > 0) {
    fflush(NULL);
    _exit(exit_status);
  }
}
#endif
