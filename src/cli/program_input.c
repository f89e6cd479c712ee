#include "cli/program_input.h"

#include "cli/cli.h"

static bool make_preset(struct program_input *input)
{
    char *text;
    pzs_status status =
        pzs_preset_program(input->game, input->level, (pzs_preset)input->preset, &text);
    if (status == PZS_BAD_ARGUMENT) {
        complain(
            "level %d has nothing for that preset to change; try --preset auto, or write a program",
            input->level);
        return false;
    }
    input->program_file.name = "<preset>";
    text_put(&input->program_file.text, or_exit(text));
    pzs_string_free(text);
    return or_exit(input->program_file.text.bytes);
}

/* A preset is derived from the game, so the game is compiled alone first. */
bool load_with_program(struct program_input *input, const char *path)
{
    struct game_files files = {.game = &input->game_file,
                               .levels = input->levels ? &input->levels_file : NULL,
                               .program = input->program ? &input->program_file : NULL};
    if (!read_game(path, &input->game_file) ||
        (input->levels && !read_input(input->levels, &input->levels_file)) ||
        (input->program && !read_input(input->program, &input->program_file)))
        return false;
    input->game = compile_to_run(files);
    if (!input->game ||
        (input->level &&
         !has_level(input->game, (files.levels ? files.levels : files.game)->name, input->level)))
        return false;
    if (input->preset == NO_PRESET || input->preset == PRESET_AUTO)
        return true;
    if (!make_preset(input))
        return false;
    pzs_diags *diags;
    files.program = &input->program_file;
    pzs_game_free(input->game);
    input->game = compile_files(files, &diags);
    bool is_loaded = input->game && pzs_game_has_program(input->game);
    if (!is_loaded)
        print_diags(files, diags, false);
    pzs_diags_free(diags);
    return is_loaded;
}

void program_input_release(struct program_input *input)
{
    pzs_game_free(input->game);
    text_release(&input->game_file.text);
    text_release(&input->levels_file.text);
    text_release(&input->program_file.text);
}
