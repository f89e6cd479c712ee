dnl OpenBLAS is opened when a network first runs, so only its header is needed here.
AS_IF([test "$enable_learn" != no],
      [PZS_NEED_HEADER([cblas.h], [libopenblas-serial-dev], [; or configure with --disable-learn])])
