#include "rival.h"

#include "base/clock.h"
#include "base/text.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define OWN_TIME "search_seconds "

static double read_own_time(int descriptor)
{
    struct text output = {0};
    char buffer[4096];
    for (ssize_t length; (length = read(descriptor, buffer, sizeof buffer)) > 0;)
        text_add(&output, buffer, (size_t)length);
    const char *found = output.bytes ? strstr(output.bytes, OWN_TIME) : NULL;
    double seconds = found ? strtod(found + strlen(OWN_TIME), NULL) : 0;
    text_release(&output);
    return seconds;
}

double time_command(const char *command, const char *game, int level)
{
    char number[16];
    snprintf(number, sizeof number, "%d", level);
    char *arguments[] = {"sh", "-c", (char *)command, "sh", (char *)game, number, NULL};
    int ends[2], status = -1;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return -1;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t child;
    double start = clock_seconds();
    bool is_started = posix_spawn(&child, "/bin/sh", &actions, NULL, arguments, environ) == 0;
    close(ends[1]);
    double own_time = read_own_time(ends[0]);
    if (is_started)
        waitpid(child, &status, 0);
    double seconds = own_time > 0 ? own_time : clock_seconds() - start;
    close(ends[0]);
    posix_spawn_file_actions_destroy(&actions);
    return is_started && WIFEXITED(status) && WEXITSTATUS(status) <= 1 ? seconds : -1;
}
