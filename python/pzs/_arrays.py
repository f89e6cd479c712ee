"""Between the library's boards and images, and NumPy's arrays."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Handle, Image, check, in_range, lib, make

Bytes = NDArray[np.uint8]

DRAW_WHOLE = 1
MAX_CELLS = 1 << 20


def planes_of(board: Handle, object_count: int) -> Bytes:
    shape = object_count, lib.pzs_board_height(board), lib.pzs_board_width(board)
    planes = np.empty(shape, np.uint8)
    lib.pzs_board_planes(board, planes.ctypes.data)
    return planes


def board_of(game: Handle, objects: tuple[str, ...], given: ArrayLike) -> Handle:
    planes = np.asarray(given)
    if planes.ndim != 3 or len(planes) != len(objects) or not planes.size:
        raise ValueError(
            f"a level is a number, or an array of shape ({len(objects)}, height, width); "
            f"this has the shape {planes.shape}"
        )
    _, height, width = planes.shape
    in_range("a board's number of cells", width * height, 1, MAX_CELLS)
    if not np.isin(planes, (0, 1)).all():
        raise ValueError("a board may hold only 0 and 1")
    # The library would keep only the last object of a layer, and so play another level.
    layers = np.array([lib.pzs_game_object_layer(game, index) for index in range(len(objects))])
    for layer in set(layers):
        for y, x in np.argwhere(planes[layers == layer].sum(axis=0) > 1):
            names = [
                objects[index] for index in np.flatnonzero(planes[:, y, x] * (layers == layer))
            ]
            raise ValueError(f"at x={x}, y={y}, {' and '.join(names)} are on one layer")
    board = make(lib.pzs_board_blank, game, width, height, free=lib.pzs_board_free, needs=game)
    for index, y, x in np.argwhere(planes).tolist():
        check(lib.pzs_board_set(board, x, y, index, True))
    return board


def draw(function: Callable[..., int], subject: Handle, scale: int, whole: bool) -> Bytes:
    scale, flags = in_range("scale", scale, 1), DRAW_WHOLE if whole else 0
    try:
        handle = make(function, subject, scale, flags, free=lib.pzs_image_free, needs=None)
    except ValueError:
        raise ValueError(f"at a scale of {scale}, the picture is too large") from None
    image = Image.from_address(handle.address)
    rgba: Bytes = np.ctypeslib.as_array(image.rgba, (image.height, image.width, 4))
    return rgba[:, :, :3].copy()
