pkginclude_HEADERS += include/pzs/player.h include/pzs/render.h
libpzs_a_SOURCES += \
	src/engine/camera.c src/engine/camera.h src/lang/cues.c src/render/colour_table.c \
	src/render/colour_table.h src/render/draw.c src/render/font.c src/render/font.h \
	src/render/gif.c src/render/glyph.c src/render/heat_map.c src/render/image.c \
	src/render/image.h src/render/png.c src/render/sheet.c src/search/heat.c src/search/heat.h \
	src/search/hint.c
pzs_SOURCES += src/cli/moves.c src/cli/moves.h src/cli/render.c src/cli/sheet.c src/cli/sheet.h
tests_unit_SOURCES += tests/test_player.c tests/test_render.c
dist_doc_DATA += docs/play.md docs/solution.gif
dist_man_MANS += man/pzs-render.1

if WITH_PLAY
pzs_SOURCES += \
	src/cli/play.c src/cli/play/advice.c src/cli/play/advice.h src/cli/play/board_view.c \
	src/cli/play/board_view.h src/cli/play/canvas.c src/cli/play/canvas.h \
	src/cli/play/controls.c src/cli/play/controls.h src/cli/play/progress.c \
	src/cli/play/progress.h src/cli/play/record.c src/cli/play/record.h src/cli/play/scenes.c \
	src/cli/play/scenes.h src/cli/play/session.c src/cli/play/session.h \
	src/cli/play/terminal.c src/cli/play/terminal.h src/cli/play/watch.c src/cli/play/watch.h
tests_unit_SOURCES += tests/test_play.c
dist_man_MANS += man/pzs-play.1
else
pzs_SOURCES += src/cli/play/absent.c
endif
