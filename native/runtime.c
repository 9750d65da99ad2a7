/* Memory, the choice of leaf kernel, and OpenBLAS's process-wide settings. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include "large_blocks.h"
#include "lyapunov4j.h"

void* blas_memory_alloc(int position);
void blas_memory_free(void* buffer);
int openblas_get_num_threads(void);
void openblas_set_num_threads(int count);
char* openblas_get_config(void);
char* openblas_get_corename(void);

#define MEBIBYTE ((size_t)1 << 20)
/* The largest buffer that OpenBLAS maps on any supported platform, with its guard pages. */
#define BLAS_BUFFER_BYTES (129 * MEBIBYTE)
#define MOST_BLAS_BUFFERS 128
/* Threaded OpenBLAS calls and the JVM itself make small allocations whose failure is fatal. */
#define HEADROOM_BYTES (32 * MEBIBYTE)
#define THREAD_STACK_BYTES (16 * MEBIBYTE)

static int can_map(size_t bytes) {
#ifdef __linux__
  void* probe = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return probe != MAP_FAILED && munmap(probe, bytes) == 0;
#else
  void* volatile probe = malloc(bytes);
  int found = probe != NULL;
  free(probe);
  return found;
#endif
}

static int has_room(size_t bytes) {
  if (can_map(bytes)) {
    return 1;
  }
  lyap_release_kept_blocks();
  return can_map(bytes);
}

/* Called after every allocation, from Fortran too. Zero if the block has left too little room. */
int lyap_has_headroom(size_t bytes) { return bytes < LARGE_BLOCK_BYTES || has_room(HEADROOM_BYTES); }

long long lyapunov4j_allocate(long long count) {
  size_t bytes = (size_t)count * sizeof(double);
  void* block = malloc(bytes);
  if (block != NULL && !lyap_has_headroom(bytes)) {
    free(block);
    block = NULL;
  }
  return (long long)(uintptr_t)block;
}

void lyapunov4j_release(long long address) { free((void*)(uintptr_t)address); }

int lyapunov4j_reserve_blas_buffers(int count) {
  void* buffers[MOST_BLAS_BUFFERS];
  int held = 0;
  while (held < count && held < MOST_BLAS_BUFFERS && has_room(BLAS_BUFFER_BYTES + HEADROOM_BYTES)) {
    buffers[held++] = blas_memory_alloc(1);
  }
  /* A freed buffer stays mapped in OpenBLAS's pool. */
  for (int i = 0; i < held; i++) {
    blas_memory_free(buffers[i]);
  }
  return held == count ? STATUS_OK : STATUS_NO_MEMORY;
}

static int kernel = KERNEL_BASELINE;

__attribute__((constructor)) static void choose_kernel(void) {
#if defined(__x86_64__)
  const char* limit = getenv("LYAPUNOV4J_KERNEL");
  limit = limit == NULL ? "" : limit;
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && strcmp(limit, "baseline") != 0) {
    int wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
               __builtin_cpu_supports("avx512dq");
    kernel = wide && strcmp(limit, "avx2") != 0 ? KERNEL_AVX512 : KERNEL_AVX2;
  }
#endif
}

int lyapunov4j_kernel(void) { return kernel; }

int lyapunov4j_blas_threads(void) { return openblas_get_num_threads(); }

int lyapunov4j_set_blas_threads(int count) {
  /* OpenBLAS does not notice when it fails to start a thread. */
  if (count > openblas_get_num_threads() && !has_room((size_t)count * THREAD_STACK_BYTES + HEADROOM_BYTES)) {
    return STATUS_NO_MEMORY;
  }
  openblas_set_num_threads(count);
  return STATUS_OK;
}

const char* lyapunov4j_blas_config(void) { return openblas_get_config(); }

const char* lyapunov4j_blas_kernel(void) { return openblas_get_corename(); }
