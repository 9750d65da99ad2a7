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

typedef DWORD thread_result;

/* The thread runs until the process ends, so its code must stay loaded. */
static inline int start_thread(thread_result (*work)(void*), void* argument) {
  HMODULE self;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, (const char*)work, &self);
  HANDLE started = CreateThread(NULL, 0, work, argument, 0, NULL);
  return started != NULL && CloseHandle(started);
}

static inline void yield_processor(void) { SwitchToThread(); }

static inline double seconds(void) {
  LARGE_INTEGER ticks, rate;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&rate);
  return (double)ticks.QuadPart / (double)rate.QuadPart;
}

#else
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <time.h>

struct monitor {
  pthread_mutex_t lock;
  pthread_cond_t changed;
};
#define MONITOR_INITIALIZER {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER}

static inline void lock(struct monitor* m) { pthread_mutex_lock(&m->lock); }
static inline void unlock(struct monitor* m) { pthread_mutex_unlock(&m->lock); }
static inline void await_change(struct monitor* m) { pthread_cond_wait(&m->changed, &m->lock); }
static inline void announce_change(struct monitor* m) { pthread_cond_broadcast(&m->changed); }

typedef void* thread_result;

/* The thread runs until the process ends, so its code must stay loaded. On Linux the linker sees to that. */
static inline int start_thread(thread_result (*work)(void*), void* argument) {
#ifdef __APPLE__
  Dl_info self;
  if (dladdr((void*)work, &self)) {
    dlopen(self.dli_fname, RTLD_LAZY | RTLD_NODELETE);
  }
#endif
  pthread_t started;
  return pthread_create(&started, NULL, work, argument) == 0 && pthread_detach(started) == 0;
}

static inline void yield_processor(void) { sched_yield(); }

static inline double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif

#endif
