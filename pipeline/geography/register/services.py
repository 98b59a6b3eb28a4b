"""The three services: the Locatieserver for addresses, and 3DBAG's API and WFS for buildings."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import shapely

from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase, Severity
from pipeline.geography.register import rows
from pipeline.geography.register.addresses import Address, address_query, choose_address
from pipeline.geography.register.building import ID_PREFIX
from pipeline.geography.register.files import from_json
from pipeline.geography.register.replies import Replies, Reply, ServiceError, host_of, with_query
from pipeline.geography.register.rows import UnreadableBuildingsError
from pipeline.geography.register.stock import BuildingStock, StockSource

# Fixed squares let neighbouring look-ups share their replies.
SQUARE_M = 500
FURTHEST_M = 2_000
PAGE_ROWS = 1_000


def find_address(replies: Replies, service: str, text: str) -> Address:
    """The address that the text names; AmbiguousAddressError if it is not exactly one."""
    url = with_query(f"{service.rstrip('/')}/free", address_query(text))

    def fetch() -> list[Any]:
        page = replies.ask(url)
        response = page.get("response") if page else None
        if not (isinstance(response, dict) and isinstance(response.get("docs"), list)):
            raise _not_the_service_error(url, "addresses")
        return [page]

    reply = replies.recall(url, fetch)
    found = list(filter(None, map(Address.of, reply.pages[0]["response"]["docs"])))
    address = choose_address(text, found)
    replies.keep(url, reply)
    return address


def locate_building(replies: Replies, service: str, bag_id: str) -> tuple[float, float]:
    """The RD position of a building, from 3DBAG's API."""
    url = f"{service.rstrip('/')}/collections/pand/items/{ID_PREFIX}{bag_id}"
    reply = replies.recall(url, lambda: [replies.ask(url)])
    try:
        found = from_json(reply.pages) if reply.pages[0] is not None else []
    except UnreadableBuildingsError:
        raise _not_the_service_error(url, "buildings_api") from None
    if not found:
        raise InputError(Phrase("lookup.error.unknown-id", bag_id=bag_id))
    replies.keep(url, reply)
    return found[0].centre_m


def fetch_stock(
    replies: Replies, service: str, centre_m: tuple[float, float], radius_m: float
) -> BuildingStock:
    """The buildings of every square within the radius, up to `FURTHEST_M`, from the WFS."""
    squares = list(_squares(centre_m, min(radius_m, FURTHEST_M)))
    features: dict[object, Any] = {}
    gathered: list[Reply] = []
    unconfirmed: list[tuple[str, Reply]] = []
    try:
        for square in squares:
            url = _square_url(service, square)
            reply = replies.recall(url, partial(_fetch_pages, replies, url))
            features |= {_key(each): each for page in reply.pages for each in page["features"]}
            gathered.append(reply)
            unconfirmed.append((url, reply))
            # A misread box gives an empty reply, as open land does. Only a building tells which.
            while features and unconfirmed:
                replies.keep(*unconfirmed.pop())
        buildings = rows.from_features(list(features.values()))
    except UnreadableBuildingsError as error:
        cause = Phrase("lookup.error.reply", host=host_of(service), why=str(error))
        raise ServiceError(cause) from None
    if not buildings:
        raise ServiceError(Phrase("lookup.error.nothing", host=host_of(service)))
    fetched = min(reply.fetched for reply in gathered)
    stale = Notice("lookup-stale", Severity.DOUBT, host=host_of(service), fetched=fetched)
    return BuildingStock(
        buildings,
        shapely.union_all([shapely.box(*square) for square in squares]),
        (StockSource(host_of(service), fetched),),
        notices=(stale,) if any(reply.stale for reply in gathered) else (),
    )


def _squares(centre_m: tuple[float, float], radius_m: float) -> Iterator[tuple[int, int, int, int]]:
    def edges(at_m: float) -> range:
        first = math.floor((at_m - radius_m) / SQUARE_M) * SQUARE_M
        return range(first, math.ceil(at_m + radius_m), SQUARE_M)

    for west in edges(centre_m[0]):
        for south in edges(centre_m[1]):
            square = (west, south, west + SQUARE_M, south + SQUARE_M)
            if shapely.box(*square).distance(shapely.Point(centre_m)) < radius_m:
                yield square


def _square_url(service: str, square: tuple[int, int, int, int]) -> str:
    parameters = {
        "service": "WFS",
        "version": "2.0.0",
        "request": "GetFeature",
        "typeNames": "BAG3D:lod13",
        "outputFormat": "application/json",
        "srsName": "EPSG:28992",
        "bbox": ",".join([*map(str, square), "EPSG:28992"]),
        "propertyName": ",".join(["geom", "fid", *rows.COLUMNS]),
        "sortBy": "fid",
        "count": PAGE_ROWS,
    }
    return with_query(service, list(parameters.items()))


def _fetch_pages(replies: Replies, url: str) -> list[Any]:
    """Until `numberMatched` rows have come, since a server may give fewer than were asked."""
    pages: list[Any] = []
    seen: set[object] = set()
    while True:
        page = replies.ask(with_query(url, [("startIndex", len(seen))]))
        features = page.get("features") if page else None
        if not isinstance(features, list) or not all(isinstance(f, dict) for f in features):
            raise _not_the_service_error(url, "buildings_wfs")
        pages.append(page)
        before = len(seen)
        seen.update(map(_key, features))
        matched = page.get("numberMatched")
        is_counted = isinstance(matched, int)
        if len(seen) >= matched if is_counted else not features:
            return pages
        if len(seen) == before:
            raise ServiceError(Phrase("lookup.error.short", host=host_of(url), rows=len(seen)))


def _key(feature: dict[str, Any]) -> object:
    """A roof level that crosses a square's edge comes twice."""
    properties = feature.get("properties")
    number = properties.get("fid") if isinstance(properties, dict) else None
    return number if isinstance(number, int) else str(feature.get("id") or feature)


def _not_the_service_error(url: str, key: str) -> ServiceError:
    return ServiceError(Phrase("lookup.error.other-service", host=host_of(url), key=key))
