/* Comes before JavaCPP's generated code on Linux. From glibc 2.38 on, g++ would bind its strtol to a variant for C23, and
   the jar would no longer load on an older system. */
#include <features.h>

#undef __GLIBC_USE_C2X_STRTOL
#define __GLIBC_USE_C2X_STRTOL 0
#undef __GLIBC_USE_C23_STRTOL
#define __GLIBC_USE_C23_STRTOL 0
