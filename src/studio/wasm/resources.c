/* In the place of base/resources.c. An instance has one core, and the page says how much memory a
 * search may have, so the default serves only the library's own small searches. */
#include "base/resources.h"

size_t default_memory_limit(void)
{
    return (size_t)128 << 20;
}

int count_cores(void)
{
    return 1;
}
