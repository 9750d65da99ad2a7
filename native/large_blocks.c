/*
 * The linker sends this library's own calls of malloc and free here, Fortran's among them. Having the kernel map and
 * clear a matrix takes longer than filling it, and malloc gives even small matrices back to it. So freed matrices are kept
 * for reuse, up to a limit, and large ones are made of whole huge pages.
 */
#include "large_blocks.h"

#ifdef WRAP_MALLOC
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define LEAST_KEPT_BYTES ((size_t)16 << 10)
/* Beyond this size the arithmetic on a matrix dwarfs the cost of mapping it. */
#define MOST_BYTES_IN_A_KEPT_BLOCK (8 * LARGE_BLOCK_BYTES)
#define MOST_BYTES_KEPT (96 * LARGE_BLOCK_BYTES)
#define MOST_BLOCKS_KEPT 128

void* __real_malloc(size_t bytes);
void __real_free(void* block);

struct kept_block {
  void* start;
  size_t bytes;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* The oldest comes first. */
static struct kept_block kept[MOST_BLOCKS_KEPT];
static int kept_count;
static size_t kept_bytes;

/* Blocks come in whole huge pages, and under those in four sizes per doubling. */
static size_t step_at(size_t bytes) {
  size_t step = LEAST_KEPT_BYTES / 4;
  while (8 * step <= bytes && bytes < LARGE_BLOCK_BYTES) {
    step *= 2;
  }
  return bytes < LARGE_BLOCK_BYTES ? step : LARGE_BLOCK_BYTES;
}

static void* remove_kept(int place) {
  void* block = kept[place].start;
  kept_bytes -= kept[place].bytes;
  kept_count--;
  memmove(kept + place, kept + place + 1, (size_t)(kept_count - place) * sizeof *kept);
  return block;
}

void lyap_release_kept_blocks(void) {
  pthread_mutex_lock(&lock);
  while (kept_count > 0) {
    __real_free(remove_kept(kept_count - 1));
  }
  pthread_mutex_unlock(&lock);
}

static void* take_kept(size_t bytes) {
  void* block = NULL;
  pthread_mutex_lock(&lock);
  for (int place = kept_count - 1; place >= 0 && block == NULL; place--) {
    block = kept[place].bytes == bytes ? remove_kept(place) : NULL;
  }
  pthread_mutex_unlock(&lock);
  return block;
}

static void* take_fresh(size_t bytes) {
  if (bytes < LARGE_BLOCK_BYTES) {
    return __real_malloc(bytes);
  }
  void* block;
  if (posix_memalign(&block, LARGE_BLOCK_BYTES, bytes) != 0) {
    return NULL;
  }
  madvise(block, bytes, MADV_HUGEPAGE);
  return block;
}

void* __wrap_malloc(size_t wanted) {
  if (wanted < LEAST_KEPT_BYTES) {
    return __real_malloc(wanted);
  }
  size_t step = step_at(wanted);
  size_t bytes = (wanted + step - 1) / step * step;
  void* block = take_kept(bytes);
  if (block == NULL && bytes > MOST_BYTES_IN_A_KEPT_BLOCK) {
    lyap_release_kept_blocks();
  }
  block = block == NULL ? take_fresh(bytes) : block;
  if (block == NULL) {
    lyap_release_kept_blocks();
    block = take_fresh(bytes);
  }
  return block;
}

void __wrap_free(void* block) {
  size_t bytes = malloc_usable_size(block);
  bytes -= bytes < LEAST_KEPT_BYTES ? bytes : bytes % step_at(bytes);
  if (bytes == 0 || bytes > MOST_BYTES_IN_A_KEPT_BLOCK) {
    __real_free(block);
    return;
  }
  pthread_mutex_lock(&lock);
  while (kept_count == MOST_BLOCKS_KEPT || kept_bytes + bytes > MOST_BYTES_KEPT) {
    __real_free(remove_kept(0));
  }
  kept[kept_count++] = (struct kept_block){block, bytes};
  kept_bytes += bytes;
  pthread_mutex_unlock(&lock);
}

#else

void lyap_release_kept_blocks(void) {}

#endif
