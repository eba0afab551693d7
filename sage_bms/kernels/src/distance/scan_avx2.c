/* The build of scan.h for AVX2. */
#include "field/isa.h"
#ifdef SB_HAVE_X86
#define SB_FOR_AVX2
#include "scan.h"
#endif
