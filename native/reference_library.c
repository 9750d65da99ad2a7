/* Opens the installed SLICOT at run time. */
#define _GNU_SOURCE
#include "reference_library.h"

#include <stdio.h>
#include <string.h>

#include "lyapunov4j.h"

struct slicot_routines lyap_slicot;
static char opened_file[4096];

const char* lyapunov4j_reference_file(void) { return opened_file; }

#ifdef _WIN32

const char* lyapunov4j_reference_open(const char* file) {
  (void)file;
  return "opening SLICOT is not supported on Windows";
}

#else

#include <dlfcn.h>

char* openblas_get_config(void);

static const char* failure(const char* format, const char* detail) {
  static char reason[4096];
  snprintf(reason, sizeof reason, format, detail);
  return reason;
}

const char* lyapunov4j_reference_open(const char* file) {
  /*
   * SLICOT brings in the system's libblas.so.3. If that is another OpenBLAS, it binds to the internals of ours and
   * crashes. With ours global, SLICOT's calls never reach it, and both engines run on the same BLAS.
   */
  Dl_info where;
  if (dladdr((void*)openblas_get_config, &where) == 0 ||
      dlopen(where.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL) == NULL) {
    return "OpenBLAS could not be shared with SLICOT";
  }
  void* library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
  if (library == NULL) {
    return failure("%s", dlerror());
  }
  static const char* const names[] = {"sb03md_", "sg03ad_", "sb03od_", "sg03bd_", "sb03qd_", "sb03sd_",
                                      "ab09ad_", "ab09bd_", "sb04md_", "sb04qd_"};
  static const size_t required = 6;
  void* found[sizeof names / sizeof *names];
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    found[i] = dlsym(library, names[i]);
    if (found[i] == NULL && i < required) {
      dlclose(library);
      return failure("the library is not SLICOT: it has no symbol %s", names[i]);
    }
  }
  lyap_slicot = (struct slicot_routines){found[0], found[1], found[2], found[3], found[4],
                                         found[5], found[6], found[7], found[8], found[9]};
  snprintf(opened_file, sizeof opened_file, "%s", dladdr(found[0], &where) != 0 ? where.dli_fname : file);
  return NULL;
}

#endif
