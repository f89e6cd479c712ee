pkginclude_HEADERS += include/pzs/edit.h
libpzs_a_SOURCES += \
	src/base/recode.c src/base/recode.h src/lang/lettering.c src/lang/lettering.h \
	src/lang/level_edit.c src/lang/level_places.c src/lang/level_places.h src/lang/paints.c \
	src/search/board_level.c
tests_unit_SOURCES += tests/test_edit.c
