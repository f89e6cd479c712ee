pkginclude_HEADERS += include/pzs/player.h include/pzs/render.h
libpzs_a_SOURCES += \
	src/engine/camera.c src/engine/camera.h src/lang/cues.c src/render/colour_table.c \
	src/render/colour_table.h src/render/draw.c src/render/font.c src/render/font.h \
	src/render/gif.c src/render/heat_map.c src/render/image.c src/render/image.h \
	src/render/png.c src/render/sheet.c src/search/heat.c src/search/heat.h src/search/hint.c
pzs_SOURCES += src/cli/sheet.c src/cli/sheet.h
tests_unit_SOURCES += tests/test_player.c
