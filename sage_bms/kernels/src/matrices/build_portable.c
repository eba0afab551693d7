/* The build of build.h for any processor. */
#include "build.h"
