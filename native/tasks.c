/*
 * Runs independent tasks on the caller's thread and on helpers. Whoever is free takes the next task, so a helper that gets
 * no processor is not missed, and no result depends on who ran what.
 */
#include <stdatomic.h>
#include <stddef.h>

#include "gate.h"
#include "threads.h"

/* A thread that waits keeps looking for this long before it sleeps. Waking it takes as long as a small task. */
#define ALERT_SECONDS 300e-6
/* When helpers have cost time they rest this many times as long, so they can cost no more than a few percent. */
#define REST_PER_LOSS 30
#define LONGEST_REST_SECONDS 2.0
/* Earlier savings excuse a loss up to this size, such as one interruption on an idle machine. */
#define MOST_CREDIT_SECONDS 0.01

struct job {
  void (*task)(void* context, int number);
  void* context;
  int count;
  atomic_int next;
  /* The helpers that have been offered the job, and are not done with it. */
  atomic_int pending;
};

struct helper {
  /* NULL, a job that is on offer, or `accepted`. */
  _Alignas(128) struct job* _Atomic offer;
  atomic_int is_asleep;
  struct monitor bell;
};

static struct job accepted;
static struct helper helpers[MOST_SEATS - 1];
static atomic_int started;

/* For the start of helpers, for the credit, and for callers that sleep until their job is done. */
static struct monitor pool = MONITOR_INITIALIZER;
static atomic_int sleeping_callers;
static double credit;
static _Atomic double rest_until;

static void wake(struct monitor* monitor) {
  lock(monitor);
  unlock(monitor);
  announce_change(monitor);
}

/* Returns how many it has run. */
static int take_tasks(struct job* job) {
  int taken = 0;
  for (int number = job->next++; number < job->count; number = job->next++) {
    job->task(job->context, number);
    taken++;
  }
  return taken;
}

/* A helper that loses its processor in the middle of a task keeps the caller waiting, and the saving is then negative. */
static void account(double saving, double now) {
  lock(&pool);
  credit = credit + saving < MOST_CREDIT_SECONDS ? credit + saving : MOST_CREDIT_SECONDS;
  if (credit < 0) {
    rest_until = now + (-credit * REST_PER_LOSS < LONGEST_REST_SECONDS ? -credit * REST_PER_LOSS : LONGEST_REST_SECONDS);
    credit = 0;
  }
  unlock(&pool);
}

static void await_offer(struct helper* self) {
  for (double start = seconds(), now = start; self->offer == NULL && now - start < ALERT_SECONDS;) {
    double before = now;
    yield_processor();
    now = seconds();
    /* Another thread has had this processor. So helpers push someone aside, and it may well be their caller. */
    if (now - before > ALERT_SECONDS) {
      account(before - now, now);
    }
  }
  if (self->offer == NULL) {
    lock(&self->bell);
    self->is_asleep = 1;
    /* Once only: after an offer that was withdrawn, the next is likely to come soon. */
    if (self->offer == NULL) {
      await_change(&self->bell);
    }
    self->is_asleep = 0;
    unlock(&self->bell);
  }
}

static thread_result help(void* argument) {
  struct helper* self = argument;
  for (;;) {
    await_offer(self);
    struct job* job = self->offer;
    if (job != NULL && atomic_compare_exchange_strong(&self->offer, &job, &accepted)) {
      take_tasks(job);
      self->offer = NULL;
      /* At once, since a long task of this job may have use for it. */
      lyap_return_seats(1);
      /* The job may be gone as soon as this count falls. */
      if (--job->pending == 0 && sleeping_callers > 0) {
        wake(&pool);
      }
    }
  }
  return 0;
}

/* Makes sure of so many helpers. One that cannot be started leaves its share to the others. */
static int has_helpers(int count) {
  if (started < count) {
    lock(&pool);
    if (started < count) {
      helpers[started] = (struct helper){.bell = MONITOR_INITIALIZER};
      started += start_thread(help, helpers + started);
    }
    unlock(&pool);
  }
  return started >= count;
}

/* Returns the seats for which it has found no helper. */
static int offer(struct job* job, int seats) {
  for (int k = 0; seats > 0 && k < MOST_SEATS - 1 && has_helpers(k + 1); k++) {
    struct job* none = NULL;
    job->pending++;
    if (atomic_compare_exchange_strong(&helpers[k].offer, &none, job)) {
      seats--;
      if (helpers[k].is_asleep) {
        wake(&helpers[k].bell);
      }
    } else {
      job->pending--;
    }
  }
  return seats;
}

/* Returns the seats of the helpers that have not answered. */
static int withdraw(struct job* job) {
  int seats = 0;
  for (int k = 0; k < started; k++) {
    struct job* unanswered = job;
    seats += helpers[k].offer == job && atomic_compare_exchange_strong(&helpers[k].offer, &unanswered, NULL);
  }
  job->pending -= seats;
  return seats;
}

/* It does not yield: on a busy machine that would give the processor away for far longer than the wait. */
static void await_helpers(struct job* job) {
  for (double start = seconds(); job->pending > 0 && seconds() - start < ALERT_SECONDS;) {
  }
  if (job->pending > 0) {
    lock(&pool);
    sleeping_callers++;
    while (job->pending > 0) {
      await_change(&pool);
    }
    sleeping_callers--;
    unlock(&pool);
  }
}

void lyap_run_tasks(int count, void (*task)(void* context, int number), void* context) {
  struct job job = {task, context, count, 1, 0};
  double start = seconds();
  int seats = count > 1 && start >= rest_until ? lyap_borrow_seats(count - 1) : 0;
  int unused = offer(&job, seats);
  double begun = seconds();
  task(context, 0);
  int own = 1 + take_tasks(&job);
  if (seats > 0) {
    double time_alone = (seconds() - begun) * count / own;
    unused += withdraw(&job);
    if (unused > 0) {
      lyap_return_seats(unused);
    }
    await_helpers(&job);
    double end = seconds();
    account(time_alone - (end - start), end);
  }
}

#ifndef _WIN32
static void forget_helpers(void) {
  pool = (struct monitor)MONITOR_INITIALIZER;
  started = 0;
}

/* The child of a fork has none of them. */
__attribute__((constructor)) static void watch_for_forks(void) { pthread_atfork(NULL, NULL, forget_helpers); }
#endif
