pkginclude_HEADERS += include/pzs/analyze.h
