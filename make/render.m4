AS_IF([test "$enable_play" != no],
      [PZS_NEED_HEADER([curses.h], [libncurses-dev], [; or use --disable-play])])
