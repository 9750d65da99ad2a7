/* Allocation that leaves room for OpenBLAS and the JVM. */
#include "room.h"

#include <stdint.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include "large_blocks.h"
#include "lyapunov4j.h"

/* The largest buffer that OpenBLAS maps on any supported platform, with its guard pages. */
#define BLAS_BUFFER_BYTES (129 * MEBIBYTE)
#define MOST_BLAS_BUFFERS 128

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

int lyap_has_room(size_t bytes) {
  if (can_map(bytes)) {
    return 1;
  }
  lyap_release_kept_blocks();
  return can_map(bytes);
}

/* Called after every allocation, from Fortran too. Zero if the block has left too little room. */
int lyap_has_headroom(size_t bytes) { return bytes < LARGE_BLOCK_BYTES || lyap_has_room(HEADROOM_BYTES); }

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

int lyapunov4j_probe_room(long long bytes) { return lyap_has_room((size_t)bytes + HEADROOM_BYTES) ? STATUS_OK : STATUS_NO_MEMORY; }

#ifdef OPENBLAS_INTERNALS

void* blas_memory_alloc(int position);
void blas_memory_free(void* buffer);

int lyap_reserve_blas_buffers(int count) {
  void* buffers[MOST_BLAS_BUFFERS];
  int held = 0;
  while (held < count && held < MOST_BLAS_BUFFERS && lyap_has_room(BLAS_BUFFER_BYTES + HEADROOM_BYTES)) {
    buffers[held++] = blas_memory_alloc(1);
  }
  /* A freed buffer stays mapped in OpenBLAS's pool. */
  for (int i = 0; i < held; i++) {
    blas_memory_free(buffers[i]);
  }
  return held == count;
}

#else

/* The pool is out of reach, so the room can be probed but not held. */
int lyap_reserve_blas_buffers(int count) {
  return count <= MOST_BLAS_BUFFERS && lyap_has_room(count * BLAS_BUFFER_BYTES + HEADROOM_BYTES);
}

#endif
