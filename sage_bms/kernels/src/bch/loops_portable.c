/* The build of loops.h for any processor. */
#include "loops.h"
