/* The build of scan.h for AVX-512. */
#include "field/isa.h"
#ifdef SB_HAVE_X86
#define SB_FOR_GFNI
#include "scan.h"
#endif
