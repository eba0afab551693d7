/* The build of scan.h in portable C. */
#include "scan.h"
