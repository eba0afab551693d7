/* The build of loops.h for AVX2. */
#include "field/isa.h"
#ifdef SB_HAVE_X86
#define SB_FOR_AVX2
#include "loops.h"
#endif
