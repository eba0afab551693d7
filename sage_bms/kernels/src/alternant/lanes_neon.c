/* The build of lanes.h and pattern_lanes.h for NEON. */
#include "field/isa.h"
#ifdef SB_HAVE_NEON
#define SB_FOR_NEON
#include "lanes.h"
#include "pattern_lanes.h"
#endif
