#include "cli/shard.h"

#include <inttypes.h>
#include <stdio.h>

void print_shard_piece(struct shard shard, uint64_t piece, uint64_t pieces, int status)
{
    if (shard.count)
        printf(SHARD_FIELD "\"number\":%d,\"count\":%d,\"piece\":%" PRIu64 ",\"pieces\":%" PRIu64
                           ",\"status\":%d}",
               shard.number, shard.count, piece + 1, pieces, status);
}

void print_shard_rank(struct shard shard, int top)
{
    if (shard.count)
        printf(SHARD_FIELD "\"number\":%d,\"count\":%d,\"top\":%d}", shard.number, shard.count,
               top);
}
