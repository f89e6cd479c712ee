/* The lane machine for any processor. */
#define KERNEL run_lanes_portable
#include "engine/lanes/kernel.h"
