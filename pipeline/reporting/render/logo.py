"""An office's logo, as a drawing that a page and a PDF can both hold."""

import base64
import io
from pathlib import Path

from PIL import Image, ImageOps

from pipeline.core.errors import InputError

_MOST_BYTES = 5_000_000
_MOST_PIXELS = 25_000_000
_BOX_MM = (48, 15)
_PIXELS_PER_MM = 12


def logo_svg(path: Path) -> str:
    """Only the pixels of a PNG or JPEG are kept, so nothing else in the file reaches a report."""
    too_large = InputError(f"The logo {path} is over 5 MB or 25 megapixels. Give a smaller one.")
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise too_large
        with Image.open(path, formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > _MOST_PIXELS:
                raise too_large
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError) as error:
        fault = getattr(error, "strerror", None) or "it is not a whole PNG or JPEG file"
        raise InputError(f"Cannot read the logo {path}: {fault}. Check office.logo.") from None
    scale = min(side_mm / pixels for side_mm, pixels in zip(_BOX_MM, picture.size, strict=True))
    width_mm, height_mm = picture.width * scale, picture.height * scale
    picture.thumbnail((_BOX_MM[0] * _PIXELS_PER_MM, _BOX_MM[1] * _PIXELS_PER_MM))
    content = io.BytesIO()
    picture.save(content, "PNG", icc_profile=None)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width_mm:.1f}mm" '
        f'height="{height_mm:.1f}mm" viewBox="0 0 {picture.width} {picture.height}">'
        f'<image width="{picture.width}" height="{picture.height}" '
        f'href="data:image/png;base64,{base64.b64encode(content.getvalue()).decode()}"/></svg>'
    )
