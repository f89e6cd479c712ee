/* The report of `solve --junit`. */
#ifndef PZS_CLI_JUNIT_H
#define PZS_CLI_JUNIT_H

#include "cli/answer.h"

/* A file that could not be read or run. */
struct file_error {
    const char *file, *message;
};

bool write_junit(const char *path, const struct answer *answers, int count,
                 const struct file_error *errors, int error_count);

#endif
