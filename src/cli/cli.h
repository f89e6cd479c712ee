/* The commands. Each takes the arguments after its name, and gives the exit status. */
#ifndef PZS_CLI_CLI_H
#define PZS_CLI_CLI_H

#include "cli/arguments.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/run_files.h"

enum exit_status { EXIT_YES, EXIT_NO, EXIT_TROUBLE, EXIT_UNKNOWN };

int command_check(int argc, char **argv);
int command_export(int argc, char **argv);
int command_merge(int argc, char **argv);
int command_run(int argc, char **argv);
int command_solve(int argc, char **argv);
int command_swap(int argc, char **argv);
int command_transform(int argc, char **argv);
int command_analyze(int argc, char **argv);
int command_generate(int argc, char **argv);
int command_play(int argc, char **argv);
int command_render(int argc, char **argv);
int command_studio(int argc, char **argv);

/* Trouble outranks no, which outranks unknown. */
static inline int worse_exit(int a, int b)
{
    static const int rank[] = {
        [EXIT_YES] = 0, [EXIT_UNKNOWN] = 1, [EXIT_NO] = 2, [EXIT_TROUBLE] = 3};
    return rank[a] > rank[b] ? a : b;
}

#endif
