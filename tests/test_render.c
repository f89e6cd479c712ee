/* Pictures are decoded, and held to sprites that are written out here. */
#include "pzs/player.h"
#include "pzs/render.h"
#include "support.h"

#include <gif_lib.h>
#include <png.h>
#include <stdlib.h>

enum { CLEAR = -1, MOST_FRAMES = 32 };

/* Top is named first but lies on the higher layer. */
static const char painted_game[] =
    "%s\nOBJECTS\nTop\n#f00 transparent\n00...\n01...\n.....\n.....\n....0\n\n"
    "Background\n#00f\n.....\n.000.\n.000.\n.000.\n.....\n\n"
    "Player\ngreen #abcdef\n1111.\n10...\n..0..\n.....\n.....\n\n"
    "LEGEND\n. = Background\nP = Player\nT = Top\nB = Player and Top\n"
    "SOUNDS\nCOLLISIONLAYERS\nBackground\nPlayer\nTop\nRULES\nWINCONDITIONS\nLEVELS\n.PTB\n";

static const char *const painted_rows[] = {"-----aaaa-rr---rraa-", "-bbb-agbb-rbbb-rgbb-",
                                           "-bbb--bgb--bbb--bgb-", "-bbb--bbb--bbb--bbb-",
                                           "--------------r----r"};

static int32_t colour_at(const pzs_image *image, int x, int y)
{
    const uint8_t *pixel = image->rgba + 4 * ((size_t)y * (size_t)image->width + (size_t)x);
    return pixel[3] ? pixel[0] << 16 | pixel[1] << 8 | pixel[2] : CLEAR;
}

static pzs_image read_png(const char *path)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    cr_assert(png_image_begin_read_from_file(&png, path), "%s", png.message);
    png.format = PNG_FORMAT_RGBA;
    pzs_image image = {(int)png.width, (int)png.height, calloc((size_t)png.width * png.height, 4)};
    cr_assert(png_image_finish_read(&png, NULL, image.rgba, 0, NULL));
    return image;
}

static void run_render(const char *source, const char *arguments)
{
    write_text("game.pzs", source);
    struct outcome_of_run run = shell(formatted("pzs render game.pzs %s", arguments));
    cr_assert_eq(run.status, 0, "%s", run.err);
}

static pzs_image render_png(const char *source, const char *arguments)
{
    run_render(source, formatted("%s --output out.png", arguments));
    return read_png("out.png");
}

static void expect_painted(const pzs_image *image, int scale, int32_t paper, int32_t green,
                           bool has_scanlines)
{
    const int32_t colours[] = {paper, 0xff0000, green, 0x0000ff, 0xabcdef};
    cr_assert(image->width == 20 * scale && image->height == 5 * scale);
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            char dot[2] = {painted_rows[y / scale][x / scale]};
            bool is_gap = has_scanlines && 2 * (y % scale) >= scale;
            cr_assert_eq(colour_at(image, x, y), is_gap ? paper : colours[strcspn("-rgba", dot)],
                         "at %d,%d", x, y);
        }
    }
}

Test(render, a_png_has_the_sprites_in_the_order_of_the_layers)
{
    static const struct {
        const char *prelude;
        int scale;
        int32_t paper, green;
    } cases[] = {
        {"", 1, 0x000000, 0x44891a},
        {"background_color #123456", 3, 0x123456, 0x44891a},
        {"background_color pink\ncolor_palette c64", 2, 0xb044ac, 0x588d43},
        {"background_color transparent\ncolor_palette 1", 1, CLEAR, 0x55aa00},
        {"scanline", 3, 0x000000, 0x44891a},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_image image = render_png(formatted(painted_game, cases[i].prelude),
                                     formatted("--level 1 --scale %d", cases[i].scale));
        expect_painted(&image, cases[i].scale, cases[i].paper, cases[i].green,
                       strcmp(cases[i].prelude, "scanline") == 0);
        free(image.rgba);
    }
}

Test(render, a_stack_of_objects_is_clear_where_they_are)
{
    pzs_game *game = compile_source(formatted(painted_game, ""));
    pzs_image *image;
    cr_assert_eq(pzs_draw_objects(game, (int[]){2, 1}, 2, 1, &image), PZS_OK);
    cr_expect(colour_at(image, 0, 0) == 0xff0000 && colour_at(image, 2, 0) == 0xabcdef);
    cr_expect_eq(colour_at(image, 2, 3), CLEAR);
    pzs_image_free(image);
    cr_expect_eq(pzs_draw_objects(game, (int[]){3}, 1, 1, &image), PZS_BAD_ARGUMENT);
    cr_expect_eq(pzs_draw_objects(game, NULL, 0, 0, &image), PZS_BAD_ARGUMENT);
    cr_expect_eq(pzs_draw_objects(game, NULL, 0, INT32_MAX, &image), PZS_BAD_ARGUMENT);
    pzs_game_free(game);
}

/* A sketch's objects are plain squares, so its picture can be read as glyphs. */
static const char *glyphs_in(const pzs_image *image)
{
    static const int32_t colours[] = {0x000000, 0x1d57f7, 0x9d9d9d, 0xbe2633, 0xa46422, 0x44891a};
    struct text text = {0};
    for (int y = 0; y < image->height; y += 5) {
        for (int x = 0; x < image->width; x += 5) {
            int kind = 0;
            while (kind < COUNT_OF(colours) && colours[kind] != colour_at(image, x, y))
                kind++;
            for (int dot = 0; dot < 25; dot++)
                cr_assert_eq(colour_at(image, x + dot % 5, y + dot / 5), colour_at(image, x, y));
            text_printf(&text, "%s%c", y && !x ? "/" : "", ".o#P*g?"[kind]);
        }
    }
    const char *glyphs = formatted("%s", text.bytes);
    text_release(&text);
    return glyphs;
}

Test(render, a_short_sprite_is_stretched_over_its_cell)
{
    const char *source = replaced(sketch_source((struct sketch){.level = "P"}), "Player P\nred\n",
                                  "Player P\nred blue\n01111\n1.\n");
    pzs_image image = render_png(source, "--level 1 --scale 1");
    cr_expect(colour_at(&image, 1, 1) == 0xbe2633 && colour_at(&image, 4, 0) == 0x1d57f7);
    cr_expect(colour_at(&image, 0, 4) == 0x1d57f7 && colour_at(&image, 3, 3) == 0);
    free(image.rgba);
}

Test(render, the_screen_follows_the_player)
{
    static const char *const cases[][3] = {
        {"flickscreen 3x1", "", "Po."},
        {"flickscreen 3x1", "--moves rrr", "Pgo"},
        {"flickscreen 3x1", "--moves drrrrrr", "P??"},
        {"flickscreen 3x1", "--moves rrrx", ".go"}, /* With no player, it stays. */
        {
            "flickscreen 3x1",
            "--whole",
            "Po..go./.......",
        },
        {"zoomscreen 3x1", "", "Po."},
        {"zoomscreen 3x1", "--moves rrr", ".Pg"},
        {"zoomscreen 3x2", "--moves drrrrrr", "go./..P"},
        {"zoomscreen 3x1", "--moves rrrxz", ".Pg"},
        {"zoomscreen 8x1", "", "Po..go.?"},
        {"zoomscreen 2x1\nflickscreen 3x1", "--moves rr", ".oP"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *source = sketch_source(
            (struct sketch){.prelude = formatted("%s\nbackground_color #111", cases[i][0]),
                            .rules = "[ action Player ] -> [ ]",
                            .level = "Po..go./......."});
        pzs_image image = render_png(source, formatted("--level 1 --scale 1 %s", cases[i][1]));
        cr_expect_str_eq(glyphs_in(&image), cases[i][2], "%s %s: %s", cases[i][0], cases[i][1],
                         glyphs_in(&image));
        free(image.rgba);
    }
}

Test(render, a_level_is_drawn_after_its_opening_unless_asked)
{
    const char *source = sketch_source((struct sketch){.prelude = "run_rules_on_level_start",
                                                       .rules = "[ Gem ] -> [ right Gem ] again",
                                                       .level = "Pg..#"});
    pzs_image opened = render_png(source, "--level 1 --scale 1"),
              written = render_png(source, "--level 1 --scale 1 --as-written");
    cr_expect_str_eq(glyphs_in(&opened), "P..g#");
    cr_expect_str_eq(glyphs_in(&written), "Pg..#");
    free(opened.rgba);
    free(written.rgba);
}

struct film {
    int count, delays[MOST_FRAMES];
    const char *glyphs[MOST_FRAMES];
    pzs_image last;
};

static struct film read_gif(const char *path, bool reads_glyphs)
{
    GifFileType *file = DGifOpenFileName(path, NULL);
    cr_assert(file && DGifSlurp(file) == GIF_OK && file->ImageCount <= MOST_FRAMES);
    struct film film = {
        .count = file->ImageCount,
        .last = {file->SWidth, file->SHeight, calloc((size_t)file->SWidth * file->SHeight, 4)}};
    for (int i = 0; i < film.count; i++) {
        const GifImageDesc *part = &file->SavedImages[i].ImageDesc;
        for (int at = 0; at < part->Width * part->Height; at++) {
            GifColorType colour = part->ColorMap->Colors[file->SavedImages[i].RasterBits[at]];
            int pixel =
                (part->Top + at / part->Width) * file->SWidth + part->Left + at % part->Width;
            memcpy(film.last.rgba + 4 * (size_t)pixel,
                   (uint8_t[]){colour.Red, colour.Green, colour.Blue, 255}, 4);
        }
        GraphicsControlBlock control;
        DGifSavedExtensionToGCB(file, i, &control);
        film.delays[i] = control.DelayTime;
        film.glyphs[i] = reads_glyphs ? glyphs_in(&film.last) : NULL;
    }
    DGifCloseFile(file, NULL);
    return film;
}

Test(render, a_gif_has_a_frame_for_each_move_and_again_turn)
{
    static const char *const frames[] = {"P.*..o#", ".P*..o#", ".P.*.o#", ".P..*o#", ".P...*#"};
    static const int delays[] = {80, 30, 7, 7, 160};
    const char *source = sketch_source((struct sketch){
        .prelude = "again_interval 0.07",
        .rules = "[ > Player | Crate ] -> [ Player Mark | Crate ]\n"
                 "[ Crate ] [ Mark ] -> [ right Crate ] [ ] again\n"
                 "right [ Player | no Crate | ... | Crate ] [ stationary Player ] -> "
                 "[ Player | | ... | right Crate ] [ Player ] again",
        .wins = "all Target on Crate",
        .level = frames[0]});
    static const char *const ways[] = {"--moves 'R r dd'", "--solve --level 1",
                                       "--moves r --solve"};
    for (int way = 0; way < COUNT_OF(ways); way++) {
        run_render(source, formatted("%s --scale 1 --delay 0.3 --output out.gif", ways[way]));
        struct film film = read_gif("out.gif", true);
        if (way == 1) { /* The action key is a quicker way to set it sliding. */
            cr_expect_str_eq(film.glyphs[film.count - 1] + 2, frames[4] + 2);
        } else {
            cr_assert_eq(film.count, COUNT_OF(frames), "%d frames", film.count);
            for (int i = 0; i < film.count; i++)
                cr_expect(strcmp(film.glyphs[i], frames[i]) == 0 && film.delays[i] == delays[i],
                          "frame %d is %s for %d", i, film.glyphs[i], film.delays[i]);
        }
        free(film.last.rgba);
    }
}

Test(render, a_gif_has_the_sprites)
{
    run_render(formatted(painted_game, ""), "--moves lr --scale 2 --output out.gif");
    struct film film = read_gif("out.gif", false);
    cr_expect_eq(film.count, 3);
    expect_painted(&film.last, 2, 0, 0x44891a, false);
    free(film.last.rgba);
}

Test(render, past_256_colours_the_rarest_take_the_nearest)
{
    enum { WIDTH = 2 * 256 + 1 };
    uint8_t pixels[WIDTH][4];
    for (int i = 0; i < WIDTH; i++)
        memcpy(pixels[i], (uint8_t[]){(uint8_t)(i == 512 ? 9 : i / 2), i == 512, 0, 255}, 4);
    pzs_gif *gif = pzs_gif_new();
    char *bytes;
    size_t length;
    cr_assert_eq(pzs_gif_add(gif, &(pzs_image){WIDTH, 1, *pixels}, 1), PZS_OK);
    cr_expect_eq(pzs_gif_add(gif, &(pzs_image){1, 1, *pixels}, 1), PZS_BAD_ARGUMENT);
    cr_assert_eq(pzs_gif_finish(gif, &bytes, &length), PZS_OK);
    write_bytes("out.gif", bytes, length);
    struct film film = read_gif("out.gif", false);
    for (int i = 0; i < WIDTH; i++)
        cr_expect_eq(colour_at(&film.last, i, 0), (i == 512 ? 9 : i / 2) << 16);
    free(film.last.rgba);
    pzs_string_free(bytes);
    pzs_gif_free(gif);
}

static int count_colour(const pzs_image *image, int32_t colour)
{
    int count = 0;
    for (int i = 0; i < image->width * image->height; i++)
        count += colour_at(image, i % image->width, i / image->width) == colour;
    return count;
}

Test(render, a_sheet_has_each_whole_level_and_its_caption)
{
    const char *source = sketch_source(
        (struct sketch){.prelude = "flickscreen 1x1", .level = "P*//message hi//Pgg/ooo//P##"});
    pzs_image all = render_png(source, "--scale 2"),
              some = render_png(source, "--scale 2 --level 1,3");
    cr_expect(count_colour(&all, 0xbe2633) == 300 && count_colour(&all, 0x1d57f7) == 300);
    cr_expect(count_colour(&some, 0xbe2633) == 200 && count_colour(&some, 0x1d57f7) == 0);
    cr_expect_gt(count_colour(&some, 0xf0f0f0), 0);
    cr_expect_gt(count_colour(&all, 0xf0f0f0), count_colour(&some, 0xf0f0f0));
    free(all.rgba);
    free(some.rgba);
}

Test(render, captions_drop_accents_and_wrap)
{
    uint8_t pixel[4] = {0};
    const pzs_image *dot = &(pzs_image){1, 1, pixel};
    static const char *const captions[][2] = {
        {"Cr\xc3\xa8me e\xcc\x81", "Creme e"},
        {"\x1b\xe8\x8d\x89\xff", "\x7f\x7f\x7f"},
        {"a caption that is too long", "a caption that is\ntoo long"}};
    for (int i = 0; i < COUNT_OF(captions); i++) {
        pzs_image *a, *b;
        cr_assert_eq(pzs_draw_sheet(&dot, &captions[i][0], 1, &a), PZS_OK);
        cr_assert_eq(pzs_draw_sheet(&dot, &captions[i][1], 1, &b), PZS_OK);
        cr_assert(a->width == b->width && a->height == b->height, "%s", captions[i][1]);
        cr_expect_arr_eq(a->rgba, b->rgba, (size_t)4 * a->width * a->height);
        pzs_image_free(a);
        pzs_image_free(b);
    }
}

Test(render, a_heat_map_runs_from_blue_to_yellow)
{
    const char *source = sketch_source(
        (struct sketch){.rules = PUSH_RULE, .wins = "some Player on Target", .level = "P*...#o"});
    pzs_image map = render_png(source, "--level 1 --scale 1 --heatmap --algorithm bfs");
    int32_t busiest = colour_at(&map, 2, 2), quietest = colour_at(&map, 17, 2);
    cr_expect((busiest >> 8 & 0xff) > 2 * (busiest & 0xff), "%06x", busiest);
    cr_expect((quietest & 0xff) > 2 * (quietest >> 16), "%06x", quietest);
    cr_expect_eq(colour_at(&map, 32, 2) % 0x010101, 0);
    free(map.rgba);
}

Test(render, a_cell_has_one_glyph)
{
    pzs_game *game = compile_source(replaced(
        sketch_source((struct sketch){
            .legend = "a = Player and Mark", .rules = "[ Gem ] -> [ Gem Mark ]", .level = "a@#.g"}),
        "Mark m", "Mark"));
    pzs_play *play = play_moves(game, "t", 0);
    for (int x = 0; x < 6; x++)
        cr_expect_eq(pzs_draw_glyph(play, x, 0), (uint32_t) "a@#.m "[x], "at %d", x);
    pzs_play_free(play);
    pzs_game_free(game);
}

Test(render, failures_are_told_and_spare_the_old_file)
{
    static const struct {
        const char *arguments, *complaint;
        int status;
    } cases[] = {
        {"--levels $E/stuck.xsb --solve", "is unsolvable", 1},
        {"$E/sokoban.pzs --level 6 --solve --max-states 5", "limit of 5 states", 3},
        {"$E/sokoban.pzs --level 7", "no level 7", 2},
        {"$E/sokoban.pzs --level 1-2 --solve", "one level", 2},
        {"$E/sokoban.pzs --moves rq", "character 2", 2},
        {"$E/sokoban.pzs --scale 100000", "limit of", 2},
        {"$E/sokoban.pzs --solve --scale 2000000000", "limit of", 2},
        {"old", "would replace", 2},
    };
    write_text("old", "GIF89a");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct outcome_of_run run =
            shell(formatted("pzs render %s --output old", cases[i].arguments));
        cr_expect_eq(run.status, cases[i].status, "%s", cases[i].arguments);
        EXPECT_HAS(run.err, cases[i].complaint);
        cr_expect_str_eq(read_text("old"), "GIF89a");
    }
    EXPECT_HAS(shell("pzs render $E/sokoban.pzs --output /dev/full").err, "No space");
    EXPECT_HAS(shell("pzs render $E/sokoban.pzs --output - | head -c 4").out, "PNG");
}

Test(render, the_documents_examples_run)
{
    expect_commands_run(SOURCE_DIR "/man/pzs-render.1", "\n.EX\npzs ", ".EE", 1);
    shell("mkdir docs");
    expect_commands_run(SOURCE_DIR "/docs/play.md", "\n```sh\npzs render", "```", 2);
    cr_expect_eq(shell("cmp docs/solution.gif $E/../docs/solution.gif").status, 0);
}
