/* Reads CSV as spreadsheets save it, a row at a time. */
#ifndef PZS_CLI_CSV_H
#define PZS_CLI_CSV_H

#include "base/memory.h"
#include "base/text.h"

struct csv {
    const char *at; /* In decoded text. */
    char separator;
    int line, next_line; /* The first is where the row starts. */
    bool has_open_quote; /* The row ran on to the end of the file. */
    struct text cells;   /* End to end, each with its zero byte. */
    int_vec starts;
    struct arena arena;
};

/* Starts, or starts over. A csv is all zero before its first start. */
void csv_start(struct csv *csv, const char *text, char separator);
bool csv_next_row(struct csv *csv); /* False at the end. */
/* With blanks of any kind as spaces, and none around it. Empty if there is no such column. */
const char *csv_cell(const struct csv *csv, int column);
void csv_release(struct csv *csv);

#endif
