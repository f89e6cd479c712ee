#include "cli/shard.h"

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
