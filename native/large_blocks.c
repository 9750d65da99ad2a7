/*
 * The linker sends this library's own calls of malloc and free here, Fortran's among them. Having the kernel map and
 * clear a matrix takes longer than filling it. So a large block is made of whole huge pages, and a few are kept for reuse.
 */
#include "large_blocks.h"

#ifdef WRAP_MALLOC
#include <malloc.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Beyond this size the arithmetic on a matrix dwarfs the cost of mapping it. */
#define MOST_PAGES_IN_A_KEPT_BLOCK 8
#define MOST_PAGES_KEPT 96

void* __real_malloc(size_t bytes);
void __real_free(void* block);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* The oldest comes first. */
static void* kept[MOST_PAGES_KEPT];
static int kept_count;
static size_t kept_pages;

static size_t pages_of(void* block) { return malloc_usable_size(block) / LARGE_BLOCK_BYTES; }

static void* remove_kept(int place) {
  void* block = kept[place];
  kept_pages -= pages_of(block);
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

static void* take_kept(size_t pages) {
  void* block = NULL;
  pthread_mutex_lock(&lock);
  for (int place = kept_count - 1; place >= 0 && block == NULL; place--) {
    block = pages_of(kept[place]) == pages ? remove_kept(place) : NULL;
  }
  pthread_mutex_unlock(&lock);
  return block;
}

void* __wrap_malloc(size_t bytes) {
  if (bytes < LARGE_BLOCK_BYTES) {
    return __real_malloc(bytes);
  }
  size_t pages = (bytes + LARGE_BLOCK_BYTES - 1) / LARGE_BLOCK_BYTES;
  void* block = take_kept(pages);
  if (block != NULL) {
    return block;
  }
  if (pages > MOST_PAGES_IN_A_KEPT_BLOCK) {
    lyap_release_kept_blocks();
  }
  if (posix_memalign(&block, LARGE_BLOCK_BYTES, pages * LARGE_BLOCK_BYTES) != 0) {
    lyap_release_kept_blocks();
    return NULL;
  }
  madvise(block, pages * LARGE_BLOCK_BYTES, MADV_HUGEPAGE);
  return block;
}

void __wrap_free(void* block) {
  size_t pages = (uintptr_t)block % LARGE_BLOCK_BYTES == 0 ? pages_of(block) : 0;
  if (pages == 0 || pages > MOST_PAGES_IN_A_KEPT_BLOCK) {
    __real_free(block);
    return;
  }
  pthread_mutex_lock(&lock);
  while (kept_pages + pages > MOST_PAGES_KEPT) {
    __real_free(remove_kept(0));
  }
  kept[kept_count++] = block;
  kept_pages += pages;
  pthread_mutex_unlock(&lock);
}

#else

void lyap_release_kept_blocks(void) {}

#endif
