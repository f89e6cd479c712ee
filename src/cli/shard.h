/* The field that ends each JSON line of a shard, by which `pzs merge` tells that nothing is missing
 * or repeated. Both add nothing for a whole run. Call them just before the closing brace. */
#ifndef PZS_CLI_SHARD_H
#define PZS_CLI_SHARD_H

#include "base/json.h"
#include "cli/arguments.h"

#define SHARD_FIELD ",\"shard\":{"

/* For a line that is one of `pieces` in the whole run, from 0, with its own exit status. */
void json_shard_piece(struct text *out, struct shard shard, uint64_t piece, uint64_t pieces,
                      int status);
/* For a line with "rank" first, and "score", "key" and "run", of which the whole run keeps `top`.
 */
void json_shard_rank(struct text *out, struct shard shard, int top);

#endif
