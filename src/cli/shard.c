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

static void open_shard(struct text *out, struct shard shard)
{
    json_open(out, "shard", '{');
    json_int(out, "number", shard.number);
    json_int(out, "count", shard.count);
}

void json_shard_piece(struct text *out, struct shard shard, uint64_t piece, uint64_t pieces,
                      int status)
{
    if (!shard.count)
        return;
    open_shard(out, shard);
    json_uint(out, "piece", piece + 1);
    json_uint(out, "pieces", pieces);
    json_int(out, "status", status);
    json_close(out, '}');
}

void json_shard_rank(struct text *out, struct shard shard, int top)
{
    if (!shard.count)
        return;
    open_shard(out, shard);
    json_int(out, "top", top);
    json_close(out, '}');
}
