/* The build of lanes.h and pattern_lanes.h for AVX2. */
#include "field/isa.h"
#ifdef SB_HAVE_X86
#define SB_FOR_AVX2
#include "lanes.h"
#include "pattern_lanes.h"
#endif
