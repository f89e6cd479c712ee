pkginclude_HEADERS += include/pzs/player.h include/pzs/render.h
