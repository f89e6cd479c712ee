/* pzs export: one web page that plays a game. */
#include "cli/cli.h"
#include "cli/player_page.h"
#include "pzs/player.h"

static bool find_player(const char *path, struct input_file *player)
{
    if (path)
        return read_input(path, player);
    *player = (struct input_file){.name = "the installed player.html"};
    bool is_found = read_player_page(&player->text);
    if (!is_found)
        complain("%s, or give --player with a page that pzs has exported",
                 (const char *)or_exit(player->text.bytes));
    return is_found;
}

static bool write_page(const pzs_game *game, const char *player_path, const char *output)
{
    struct input_file player = {0};
    char *page = NULL;
    size_t length;
    if (find_player(player_path, &player)) {
        const char *text = player.text.bytes && !player.text.failed ? player.text.bytes : "";
        if (pzs_game_export(game, text, &page, &length) == PZS_BAD_ARGUMENT)
            complain("%s is not the player of pzs, nor a page that pzs has exported", player.name);
        else
            or_exit(page);
    }
    bool is_written = page && write_file(output, page, length);
    pzs_string_free(page);
    text_release(&player.text);
    return is_written;
}

int command_export(int argc, char **argv)
{
    const char *output = NULL, *player = NULL;
    const struct flag flags[] = {
        {"output", "FILE", FLAG_WRITES_PLAYER, &output, "the page to write, or -"},
        {"player", "FILE", FLAG_INPUT, &player,
         "a player.html, or a page exported before (default: the installed one)"},
    };
    const struct usage usage = {
        "export",
        "GAME --output FILE",
        "Write one web page that plays the game, with no server and no network.",
        "pzs export examples/vault.pzs --output vault.html",
        flags,
        COUNT_OF(flags)};
    if (parse_arguments(&usage, argc, argv) != 1)
        return usage_error(&usage, "name one game to export");
    if (!output || !*output)
        return usage_error(&usage, "name the page with --output");
    pzs_game *game = load_game(argv[0], NULL);
    bool is_written =
        game && has_level(game, input_name(argv[0]), 1) && write_page(game, player, output);
    pzs_game_free(game);
    return is_written ? EXIT_YES : EXIT_TROUBLE;
}
