/* The build of loops.h for NEON. */
#include "field/isa.h"
#ifdef SB_HAVE_NEON
#define SB_FOR_NEON
#include "loops.h"
#endif
