/* Command-line flags, described by tables that also give --help. */
#ifndef PZS_CLI_ARGUMENTS_H
#define PZS_CLI_ARGUMENTS_H

#include "cli/run_files.h"

#include <stdbool.h>
#include <stdint.h>

enum flag_kind {
    FLAG_SWITCH,  /* bool */
    FLAG_TEXT,    /* const char * */
    FLAG_INT,     /* int, from 1 */
    FLAG_COUNT,   /* uint64_t, from 1 */
    FLAG_SIZE,    /* uint64_t, with K, M, G or T */
    FLAG_SECONDS, /* double, above 0 */
    FLAG_CHOICE,  /* int: an index into the value's name, as "a|b|c" */
    FLAG_NATURAL, /* int, from 0 */
    FLAG_NUMBER,  /* double, from 0 */
    FLAG_SHARD,   /* struct shard, as "2/8" */
    FLAG_LEVELS,  /* const char *, as "2-5,9" */
    /* struct flag_uses, which several flags may share. It takes two values if its value's name
     * has two words. */
    FLAG_REPEATED,
    FLAG_INPUT, /* const char *: a file that is read */
    /* const char *: a file that is written. Each is declared as the output of that kind. */
    FLAG_WRITES_GAME,
    FLAG_WRITES_PICTURE = FLAG_WRITES_GAME + OUTPUT_PICTURE,
    FLAG_WRITES_REPORT = FLAG_WRITES_GAME + OUTPUT_REPORT,
    FLAG_WRITES_GRAPH = FLAG_WRITES_GAME + OUTPUT_GRAPH,
    FLAG_WRITES_MODEL = FLAG_WRITES_GAME + OUTPUT_MODEL,
    FLAG_WRITES_SOLUTIONS = FLAG_WRITES_GAME + OUTPUT_SOLUTIONS,
    FLAG_WRITES_VARIANT = FLAG_WRITES_GAME + OUTPUT_VARIANT,
    FLAG_WRITES_PLAYER = FLAG_WRITES_GAME + OUTPUT_PLAYER,
    FLAG_UPDATES_FILE = FLAG_WRITES_GAME + OUTPUT_UPDATED,
};

/* Part `number` of `count`, from 1. All zero is the whole. */
struct shard {
    int number, count;
};

/* Pieces of work count from 0, and are dealt to the shards in turn. */
static inline bool shard_has(struct shard shard, uint64_t piece)
{
    return !shard.count || piece % (uint64_t)shard.count == (uint64_t)shard.number - 1;
}

struct flag_use {
    const char *name, *values[2];
};

struct flag_uses {
    struct flag_use *at; /* In the order given. The command gives it to memory_free. */
    int count;
};

struct flag {
    const char *name, *value_name;
    enum flag_kind kind;
    void *value;
    const char *help;
};

struct usage {
    const char *command, *operands, *summary, *example;
    const struct flag *flags;
    int flag_count;
};

/* Moves the operands to the front of argv and gives their number, and declares the run's files:
 * every operand is an input. Exits after --help, and with a message after a mistake. */
int parse_arguments(const struct usage *usage, int argc, char **argv);
bool is_sharded_run(void); /* Whether it met a --shard. */
/* Prints the complaint with a pointer to --help, and gives the exit status. */
int usage_error(const struct usage *usage, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* `list` has passed as FLAG_LEVELS, or is NULL for all. */
bool level_is_listed(const char *list, int level);
int highest_level_listed(const char *list);

#endif
