/* Solves a game's first level, replays the solution on a clone, and draws the won board.
 *
 *     cc solve.c $(pkg-config --cflags --libs pzs) -o solve && ./solve GAME OUT.png */
#include <pzs.h>
#include <stdio.h>
#include <stdlib.h>

static pzs_status compile_file(const char *path, pzs_game **game)
{
    static char source[PZS_MAX_SOURCE_BYTES + 1];
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        return PZS_BAD_ARGUMENT;
    }
    size_t length = fread(source, 1, sizeof source, file);
    fclose(file);
    pzs_diags *diags = pzs_diags_new();
    pzs_status status = diags ? pzs_compile(source, length, diags, game) : PZS_NO_MEMORY;
    for (int i = 0; diags && i < pzs_diags_count(diags); i++)
        fprintf(stderr, "%s:%d: %s\n", path, pzs_diags_at(diags, i)->line,
                pzs_diags_at(diags, i)->message);
    pzs_diags_free(diags);
    return status;
}

static pzs_status draw(const pzs_play *play, const char *path)
{
    pzs_image *image;
    char *png = NULL;
    size_t length;
    pzs_status status = pzs_draw_play(play, 4, 0, &image);
    if (status == PZS_OK)
        status = pzs_image_png(image, &png, &length);
    if (status == PZS_OK) {
        FILE *file = fopen(path, "wb");
        bool is_written = file && fwrite(png, 1, length, file) == length;
        if ((file && fclose(file) != 0) || !is_written) {
            perror(path);
            status = PZS_BAD_ARGUMENT;
        }
    }
    pzs_string_free(png);
    pzs_image_free(image);
    return status;
}

static pzs_status replay(const pzs_game *game, const char *moves, const char *path)
{
    pzs_play *start, *clone = NULL;
    pzs_status status = pzs_play_new(game, 1, NULL, 0, &start);
    if (status == PZS_OK)
        status = pzs_play_clone(start, &clone);
    while (status == PZS_OK && *moves)
        status = pzs_play_move(clone, *moves++);
    if (status == PZS_OK) {
        printf("the clone has %s, and the original has %s\n",
               pzs_play_won(clone) ? "won" : "not won", pzs_play_won(start) ? "won" : "not");
        status = draw(clone, path);
    }
    pzs_play_free(clone);
    pzs_play_free(start);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("Usage: solve GAME OUT.png\n", stderr);
        return EXIT_FAILURE;
    }
    pzs_game *game = NULL;
    pzs_solution *solution = NULL;
    pzs_status status = compile_file(argv[1], &game);
    if (status == PZS_OK)
        status = pzs_solve(game, 1, NULL, NULL, &solution);
    if (status == PZS_OK) {
        puts(solution->verdict == PZS_SOLVABLE ? solution->moves : solution->reason);
        status = replay(game, solution->moves, argv[2]);
    }
    if (status != PZS_OK)
        fprintf(stderr, "solve: %s\n", pzs_status_text(status));
    pzs_solution_free(solution);
    pzs_game_free(game);
    return status == PZS_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
