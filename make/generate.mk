pkginclude_HEADERS += include/pzs/generate.h
libpzs_a_SOURCES += src/generate/frame.h
