/* The build of loops.h for AVX-512 with GFNI. */
#include "field/isa.h"
#ifdef SB_HAVE_X86
#define SB_FOR_GFNI
#include "loops.h"
#endif
