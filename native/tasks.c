/*
 * Runs independent tasks on OpenBLAS's threads. Threads of our own would have to fight those for the cores, since they
 * spin between calls. This way there are also no more threads than the user has allowed, and none to clean up.
 */
#include <stdatomic.h>

#define MOST_THREADS 64

int openblas_get_num_threads(void);
int gotoblas_pthread(int threads, void* function, void* arguments, int stride);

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

static void work(const struct worker* worker) {
  struct tasks* tasks = worker->tasks;
  if (worker->is_caller) {
    tasks->task(tasks->context, 0);
  }
  for (int number = tasks->next++; number < tasks->count; number = tasks->next++) {
    tasks->task(tasks->context, number);
  }
}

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
    gotoblas_pthread(threads, (void*)work, workers, sizeof *workers);
  } else {
    work(workers);
  }
}
