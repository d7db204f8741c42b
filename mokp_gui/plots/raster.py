"""Draws masses of points and lines into images with NumPy. Qt would take seconds over them one by one."""

from functools import cache

import numpy as np
from PySide6.QtGui import QColor, QImage

SHADES = 32


@cache
def ramp(stops: tuple[str, ...]) -> list[QColor]:
    """SHADES colours that run through the stops."""
    channels = np.array([[colour.red(), colour.green(), colour.blue()] for colour in map(QColor, stops)]).T
    shades = [np.interp(np.linspace(0, 1, SHADES), np.linspace(0, 1, len(stops)), each) for each in channels]
    return [QColor(int(red), int(green), int(blue)) for red, green, blue in zip(*shades, strict=True)]


def _image_of(pixels: np.ndarray) -> QImage:
    """A copy of (height, width) uint32 ARGB pixels."""
    image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_ARGB32)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def indexed_image(indices: np.ndarray, colours: list[QColor]) -> QImage:
    """(height, width) uint8 positions in `colours` as an image."""
    pixels = np.array([colour.rgba() for colour in colours], np.uint32).take(indices)
    return _image_of(pixels)


def splat(x: np.ndarray, y: np.ndarray, values: np.ndarray | int, size: tuple[int, int], radius: float) -> np.ndarray:
    """(height, width) uint8: a disc of each point's value at its pixel, and 0 elsewhere."""
    (width, height), reach = size, int(radius)
    wide, tall = width + 2 * reach + 2, height + 2 * reach + 2
    # Points out of view land on a rim that no disc is drawn from.
    columns = np.clip(x + (reach + 1), 0, wide - 1).astype(np.intp)
    rows = np.clip(y + (reach + 1), 0, tall - 1).astype(np.intp)
    centres = np.zeros((tall, wide), np.uint8)
    centres.reshape(-1)[rows * wide + columns] = values
    image = np.zeros((height, width), np.uint8)
    for down in range(-reach, reach + 1):
        for across in range(-reach, reach + 1):
            if down * down + across * across <= radius * radius:
                top, left = reach + 1 + down, reach + 1 + across
                np.maximum(image, centres[top : top + height, left : left + width], out=image)
    return image


def line_density(left: np.ndarray, right: np.ndarray, size: tuple[int, int], most: int) -> np.ndarray:
    """(height, width): how many straight lines cross each pixel, for their ends as shares of the height.

    Beyond `most` lines, one stands for all whose ends are near its own. A lone outlier is still drawn.
    """
    width, height = size
    weights = None
    if len(left) > most:
        bins = int(most**0.5 * 1.3)
        cells = (left * (bins - 1)).astype(np.intp) * bins + (right * (bins - 1)).astype(np.intp)
        counts = np.bincount(cells)
        member = np.zeros(len(counts), np.intp)
        member[cells] = np.arange(len(cells))
        used = counts.nonzero()[0]
        left, right, weights = left[member[used]], right[member[used]], counts[used].astype(float)
    starts, rises = (left * (height - 1) + 0.5).astype(np.float32), ((right - left) * (height - 1)).astype(np.float32)
    # Rising and falling lines are counted apart, at each boundary between two columns of pixels.
    starts += np.float32(height) * (rises < 0)
    counts = np.empty((width + 1, 2 * height), np.float32)
    for edge, share in enumerate(np.linspace(0, 1, width + 1, dtype=np.float32)):
        counts[edge] = np.bincount((starts + rises * share).astype(np.intp), weights, 2 * height)
    # A steep line covers every pixel between its heights at two boundaries.
    passing = np.abs(np.diff(np.cumsum(counts, axis=1), axis=0)) + counts[1:] / 2 + counts[:-1] / 2
    return (passing[:, :height] + passing[:, height:]).T


def density_image(density: np.ndarray, colour: str, faintest: float, strongest: float) -> QImage:
    """One line is still visible, and the densest place is as strong as allowed."""
    peak = max(8.0, float(density.max(initial=0)))
    alpha = faintest * np.minimum(density, 1) + (strongest - faintest) * np.sqrt(density / peak)
    pixels = np.ascontiguousarray((alpha * 255).astype(np.uint32) << 24 | QColor(colour).rgb() & 0xFFFFFF)
    return _image_of(pixels)
