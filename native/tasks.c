/*
 * Runs independent tasks on OpenBLAS's threads. Threads of our own have to fight those for the cores, since they spin
 * between calls. But only on Linux does OpenBLAS lend them, so elsewhere as many are started for each set of tasks.
 */
#include <stdatomic.h>

#include "threads.h"

#define MOST_THREADS 64

int openblas_get_num_threads(void);

struct tasks {
  void (*task)(void* context, int number);
  void* context;
  int count;
  atomic_int next;
};

struct worker {
  struct tasks* tasks;
  int is_caller;
};

static thread_result work(void* argument) {
  const struct worker* worker = argument;
  struct tasks* tasks = worker->tasks;
  if (worker->is_caller) {
    tasks->task(tasks->context, 0);
  }
  for (int number = tasks->next++; number < tasks->count; number = tasks->next++) {
    tasks->task(tasks->context, number);
  }
  return 0;
}

#ifdef OPENBLAS_INTERNALS

int gotoblas_pthread(int threads, void* function, void* arguments, int stride);

static void run_workers(int count, struct worker* workers) {
  gotoblas_pthread(count, (void*)work, workers, sizeof *workers);
}

#else

/* A thread that cannot be started leaves its share to the others. */
static void run_workers(int count, struct worker* workers) {
  thread helpers[MOST_THREADS];
  int started = 0;
  while (started + 1 < count && start_thread(helpers + started, work, workers + started + 1)) {
    started++;
  }
  work(workers);
  while (started > 0) {
    join_thread(helpers[--started]);
  }
}

#endif

void lyap_run_tasks(int count, void (*task)(void* context, int number), void* context) {
  struct tasks tasks = {task, context, count, 1};
  struct worker workers[MOST_THREADS];
  int threads = openblas_get_num_threads();
  threads = threads < count ? threads : count;
  threads = threads < MOST_THREADS ? threads : MOST_THREADS;
  for (int k = 0; k == 0 || k < threads; k++) {
    workers[k] = (struct worker){&tasks, k == 0};
  }
  if (threads > 1) {
    run_workers(threads, workers);
  } else {
    work(workers);
  }
}
