/* Opens the installed SLICOT at run time. */
#define _GNU_SOURCE
#include "reference_library.h"

#include <stdio.h>
#include <string.h>

#include "lyapunov4j.h"

#define TEXT_LENGTH 4096

struct slicot_routines lyap_slicot;
static char opened_file[TEXT_LENGTH];
static char reason[TEXT_LENGTH];

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <ctype.h>
#include <windows.h>

static void narrow(const wchar_t* wide, char* text) {
  if (WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, TEXT_LENGTH, NULL, NULL) == 0) {
    text[0] = '\0';
  }
}

static void* open_library(const char* file) {
  wchar_t wide[TEXT_LENGTH];
  HMODULE library = NULL;
  DWORD mode;
  /* A faulty file must not bring up a dialog box. */
  SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode);
  if (MultiByteToWideChar(CP_UTF8, 0, file, -1, wide, TEXT_LENGTH) != 0) {
    /* Given a whole path, this looks for the DLL's own BLAS and run-time libraries beside it. */
    library = LoadLibraryExW(wide, NULL, strpbrk(file, "\\/") == NULL ? 0 : LOAD_WITH_ALTERED_SEARCH_PATH);
  }
  DWORD error = GetLastError();
  SetThreadErrorMode(mode, NULL);
  if (library == NULL) {
    snprintf(reason, sizeof reason, "%s (Windows error %lu)",
             error == ERROR_MOD_NOT_FOUND      ? "there is no such file, or it needs a DLL that is not beside it"
             : error == ERROR_BAD_EXE_FORMAT ? "it is not a DLL for 64-bit Windows"
                                             : "it could not be loaded",
             error);
  }
  return library;
}

/* Intel's Fortran names its routines in capitals, without the underscore. */
static void* find_routine(void* library, const char* name) {
  char capitals[16] = "";
  for (size_t i = 0; name[i] != '_'; i++) {
    capitals[i] = (char)toupper(name[i]);
  }
  FARPROC routine = GetProcAddress(library, name);
  return (void*)(routine != NULL ? routine : GetProcAddress(library, capitals));
}

static void close_library(void* library) { FreeLibrary(library); }

static void name_file(void* library, char* file) {
  wchar_t wide[TEXT_LENGTH] = L"";
  GetModuleFileNameW(library, wide, TEXT_LENGTH);
  narrow(wide, file);
}

#else

#include <dlfcn.h>

char* openblas_get_config(void);

static void* open_library(const char* file) {
#ifdef __linux__
  /*
   * SLICOT brings in the system's libblas.so.3. If that is another OpenBLAS, it binds to the internals of ours and
   * crashes. With ours global, SLICOT's calls never reach it, and both engines run on the same BLAS.
   */
  Dl_info where;
  if (dladdr((void*)openblas_get_config, &where) == 0 ||
      dlopen(where.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL) == NULL) {
    snprintf(reason, sizeof reason, "OpenBLAS could not be shared with SLICOT");
    return NULL;
  }
#endif
  void* library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
  if (library == NULL) {
    snprintf(reason, sizeof reason, "%s", dlerror());
  }
  return library;
}

static void* find_routine(void* library, const char* name) { return dlsym(library, name); }

static void close_library(void* library) { dlclose(library); }

static void name_file(void* library, char* file) {
  Dl_info where;
  if (dladdr(find_routine(library, "sg03bd_"), &where) != 0) {
    snprintf(file, TEXT_LENGTH, "%s", where.dli_fname);
  }
}

#endif

const char* lyapunov4j_reference_file(void) { return opened_file; }

const char* lyapunov4j_reference_open(const char* file) {
  if (lyap_slicot.sb03md != NULL) {
    return NULL;
  }
  void* library = open_library(file);
  if (library == NULL) {
    return reason;
  }
  struct slicot_routines found;
#define FIND(name, type, required) \
  found.name = (type*)find_routine(library, #name "_"); \
  if (required && found.name == NULL) { \
    close_library(library); \
    return "the library is not SLICOT: it has no symbol " #name "_"; \
  }
  FOR_EACH_ROUTINE(FIND)
#undef FIND
  lyap_slicot = found;
  name_file(library, opened_file);
  return NULL;
}
