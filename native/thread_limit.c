/*
 * OpenBLAS's threads spin while they wait for each other, which is ruinous on shared cores. So the default engine runs it
 * on one thread, and shares out the work itself. The count belongs to the process, and is put back afterwards.
 */
#include "thread_limit.h"

#include <stdatomic.h>

int openblas_get_num_threads(void);
void openblas_set_num_threads(int count);

static atomic_int limit = 1;
static int allowed = 1;
/* The count that OpenBLAS has without us, the one that we have left it at, and the highest of them. */
static int own_count;
static int our_count;
static int highest_count;

int lyap_thread_limit(void) { return limit; }

void lyap_allow_threads(int count) { allowed = count > allowed ? count : allowed; }

void lyap_adapt_blas(enum blas_users users) {
  int found = openblas_get_num_threads();
  if (found != our_count) {
    own_count = found;
    highest_count = found > highest_count ? found : highest_count;
  }
  limit = own_count < allowed ? own_count : allowed;
  our_count = users == NO_USER ? own_count : users == ONLY_THE_REFERENCE ? limit : 1;
  if (our_count != found) {
    openblas_set_num_threads(our_count);
  }
}

int lyap_missing_blas_threads(int count) { return count > highest_count ? count - highest_count : 0; }
