/* The file of --record: line N holds the moves of the latest play of level N. */
#ifndef PZS_CLI_PLAY_RECORD_H
#define PZS_CLI_PLAY_RECORD_H

#include "base/memory.h"
#include "base/text.h"

struct record {
    const char *path; /* NULL if there is none. */
    struct arena arena;
    VEC(struct text) lines;
    bool is_unsaved;
};

/* Complains unless the file can be written, and holds nothing but moves. */
bool record_open(struct record *record, const char *path);
void record_release(struct record *record);
void record_moves(struct record *record, int level, const char *moves);
bool record_save(struct record *record); /* Complains if it fails. */

#endif
