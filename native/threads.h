/* The little that the library needs of the system's threads. */
#ifndef THREADS_H
#define THREADS_H

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

struct monitor {
  SRWLOCK lock;
  CONDITION_VARIABLE changed;
};
#define MONITOR_INITIALIZER {SRWLOCK_INIT, CONDITION_VARIABLE_INIT}

static inline void lock(struct monitor* m) { AcquireSRWLockExclusive(&m->lock); }
static inline void unlock(struct monitor* m) { ReleaseSRWLockExclusive(&m->lock); }
static inline void await_change(struct monitor* m) { SleepConditionVariableSRW(&m->changed, &m->lock, INFINITE, 0); }
static inline void announce_change(struct monitor* m) { WakeAllConditionVariable(&m->changed); }

typedef HANDLE thread;
typedef DWORD thread_result;

static inline int start_thread(thread* started, thread_result (*work)(void*), void* argument) {
  *started = CreateThread(NULL, 0, work, argument, 0, NULL);
  return *started != NULL;
}

static inline void join_thread(thread started) {
  WaitForSingleObject(started, INFINITE);
  CloseHandle(started);
}

#else
#include <pthread.h>

struct monitor {
  pthread_mutex_t lock;
  pthread_cond_t changed;
};
#define MONITOR_INITIALIZER {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER}

static inline void lock(struct monitor* m) { pthread_mutex_lock(&m->lock); }
static inline void unlock(struct monitor* m) { pthread_mutex_unlock(&m->lock); }
static inline void await_change(struct monitor* m) { pthread_cond_wait(&m->changed, &m->lock); }
static inline void announce_change(struct monitor* m) { pthread_cond_broadcast(&m->changed); }

typedef pthread_t thread;
typedef void* thread_result;

static inline int start_thread(thread* started, thread_result (*work)(void*), void* argument) {
  return pthread_create(started, NULL, work, argument) == 0;
}

static inline void join_thread(thread started) { pthread_join(started, NULL); }

#endif

#endif
