/* The lane machine with the 512-bit kernel's layout but no special instruction, so that its source
 * is tested on any processor. */
#define PIECE_WORDS 8
#define KERNEL run_lanes_wide
#include "engine/lanes/kernel.h"
