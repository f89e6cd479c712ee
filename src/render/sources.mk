libpzs_a_SOURCES += \
	src/render/colour_table.c \
	src/render/colour_table.h \
	src/render/draw.c \
	src/render/film.c \
	src/render/font.c \
	src/render/font.h \
	src/render/fork_sprites.c \
	src/render/fork_sprites.h \
	src/render/gif.c \
	src/render/glyph.c \
	src/render/heat_map.c \
	src/render/image.c \
	src/render/image.h \
	src/render/png.c \
	src/render/sheet.c
