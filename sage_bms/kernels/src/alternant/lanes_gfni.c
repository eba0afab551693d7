/* The build of lanes.h and pattern_lanes.h for AVX-512 with GFNI. */
#include "field/isa.h"
#ifdef SB_HAVE_X86
#define SB_FOR_GFNI
#include "lanes.h"
#include "pattern_lanes.h"
#endif
