/* The build of scan.h for NEON. */
#include "field/isa.h"
#ifdef SB_HAVE_NEON
#define SB_FOR_NEON
#include "scan.h"
#endif
