/* How many threads one call may use, and OpenBLAS's own count. All but lyap_thread_limit need the gate to be locked. */
#ifndef THREAD_LIMIT_H
#define THREAD_LIMIT_H

enum blas_users { NO_USER, ONLY_THE_REFERENCE, DEFAULT_ENGINE };

/* Independent of the load, so that the parts of a job, and their rounding errors, are always the same. */
int lyap_thread_limit(void);
/* The limit stays under this number, however many cores OpenBLAS has found. */
void lyap_allow_threads(int count);
/* Gives OpenBLAS the count that these users need, which without any is the one that it had. */
void lyap_adapt_blas(enum blas_users users);
/* How many threads OpenBLAS would have to start for this count. It never stops any. */
int lyap_missing_blas_threads(int count);

#endif
