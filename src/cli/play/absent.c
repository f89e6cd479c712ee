/* What stands in for pzs play when it is left out. */
#include "cli/cli.h"

int command_play(int argc, char **argv)
{
    (void)argc, (void)argv;
    complain("this pzs was configured with --disable-play");
    return EXIT_TROUBLE;
}
